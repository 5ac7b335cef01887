include { quoted; recordVersion } from '../support/shell'

// Counts one sample's calls at the CpGs of `regions`.
process MODBAM_PILEUP {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(reads, stageAs: 'reads/*'), path(index, stageAs: 'reads/*'), val(thresholds), val(regions)
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')

    output:
    tuple val(meta), path('pileup.bed.gz'), emit: pileup
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    for region in ${quoted(regions)}; do
        modbam-pileup ${quoted(reads)} --cpg --ref ${quoted(reference)} --region "\$region" \\
            --filter-threshold ${quoted(thresholds)} -t ${task.cpus} ${args}
    done | gzip -1 > pileup.bed.gz
    ${recordVersion(task.process)}
    """
}
