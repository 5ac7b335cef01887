include { flags; quoted; recordVersion } from '../../support/shell'

// Lists the samples of a sheet, and fails if it lacks a column that is needed.
process SHEET_CUT {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(sheet, stageAs: 'sheet/*')
    val columns

    output:
    tuple val(meta), path("${prefix}.ids.tsv", glob: false), emit: samples
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    sheet-cut ${quoted(sheet)} ${flags([columns: columns])} ${args} -o ${quoted(prefix)}.ids.tsv
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.ids.tsv
    ${recordVersion(task.process, 'stub')}
    """
}
