include { flags; quoted; recordVersion } from '../../support/shell'

// Counts one sample's calls, as a bedMethyl. With a reference it takes only CpGs, unless `ext.sites` has other flags for
// that, or is ''.
process MODBAM_PILEUP {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(reads, stageAs: 'reads/*'), path(index, stageAs: 'reads/*'), val(thresholds), val(regions)
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')

    output:
    tuple val(meta), path("${prefix}.bed.gz", glob: false), emit: pileup
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def sites = task.ext.sites != null ? task.ext.sites : reference ? '--cpg' : ''
    if (!thresholds && regions instanceof List && regions.size() > 1) {
        error('MODBAM_PILEUP needs thresholds for several regions, or each would be filtered by its own')
    }
    """
    for region in ${quoted(regions ?: '')}; do
        modbam-pileup ${quoted(reads)} ${sites} ${flags([ref: reference, 'filter-threshold': thresholds])} \\
            \${region:+--region "\$region"} -t ${task.cpus} ${args} --bgzf
    done > ${quoted(prefix)}.bed.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.bed.gz
    ${recordVersion(task.process, 'stub')}
    """
}
