include { flags; quoted; recordVersion } from '../../support/shell'

// Keeps the results that pass thresholds.
process DMR_FILTER {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(results, stageAs: 'results/*')
    val limits

    output:
    tuple val(meta), path("${prefix}.dmrs.bed", glob: false), emit: dmrs
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    dmr-filter ${quoted(results)} ${flags(limits)} ${args} -o ${quoted(prefix)}.dmrs.bed
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.dmrs.bed
    ${recordVersion(task.process, 'stub')}
    """
}
