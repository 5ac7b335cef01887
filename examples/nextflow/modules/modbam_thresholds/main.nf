include { flags; quoted; recordVersion } from '../../support/shell'

// Estimates a sample's thresholds from its whole file. Shards that each made their own would filter differently. With a
// reference it takes only CpGs, unless `ext.sites` has other flags for that, or is ''.
process MODBAM_THRESHOLDS {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(reads, stageAs: 'reads/*'), path(index, stageAs: 'reads/*')
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')

    output:
    tuple val(meta), path("${prefix}.thresholds.txt", glob: false), emit: thresholds
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def sites = task.ext.sites != null ? task.ext.sites : reference ? '--cpg' : ''
    """
    modbam-pileup ${quoted(reads)} ${sites} ${flags([ref: reference])} -t ${task.cpus} ${args} --print-thresholds -o ${quoted(prefix)}.thresholds.txt
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.thresholds.txt
    ${recordVersion(task.process, 'stub')}
    """
}
