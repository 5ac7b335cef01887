include { quoted; recordVersion } from '../support/shell'

// Lists the samples, and fails if the sheet lacks one of `columns`.
process SHEET_CUT {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(sheet, stageAs: 'sheet/*')
    val columns

    output:
    tuple val(meta), path('samples.tsv'), emit: samples
    path 'versions.yml', emit: versions

    script:
    """
    sheet-cut ${quoted(sheet)} --columns ${quoted(columns.join(','))} -o samples.tsv
    ${recordVersion(task.process)}
    """
}
