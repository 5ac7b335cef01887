include { quoted; recordVersion } from '../support/shell'

// Estimates a sample's thresholds from its whole file. Shards that each made their own would filter differently.
process MODBAM_THRESHOLDS {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(reads, stageAs: 'reads/*'), path(index, stageAs: 'reads/*')
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')

    output:
    tuple val(meta), path('thresholds.txt'), emit: thresholds
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    modbam-pileup ${quoted(reads)} --cpg --ref ${quoted(reference)} -t ${task.cpus} ${args} --print-thresholds -o thresholds.txt
    ${recordVersion(task.process)}
    """
}
