include { flags; quoted; recordVersion } from '../../support/shell'

// Makes the report on the samples.
process PLOT_QC {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(table, stageAs: 'table/*')
    path sheet, stageAs: 'sheet/*'
    val settings

    output:
    tuple val(meta), path("${prefix}.qc.html", glob: false), emit: report
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    plot-qc ${quoted(table)} ${flags(['sample-sheet': sheet] + settings)} ${args} -o ${quoted(prefix)}.qc.html
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.qc.html
    ${recordVersion(task.process, 'stub')}
    """
}
