include { flags; quoted; recordVersion } from '../support/shell'

// Writes a BED, a summary and a tracks file for each contrast. `settings` has flags of export-dmr, by name.
// The tracks files look for the counts and the copy of the sheet beside themselves.
process EXPORT_DMR {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(results), path(counts)
    path sheet, stageAs: 'sheet/*'
    val settings

    output:
    tuple val(meta), path('{DMR,dmr}_*.{bed,bed.gz,summary.txt,ini}'), emit: files
    tuple val(meta), path("${meta.id}.samples.*"), emit: sheet
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    def copy = quoted("${meta.id}.samples.${sheet.extension}")
    """
    cp ${quoted(sheet)} ${copy}
    export-dmr ${quoted(results)} --sites ${quoted(counts)} -s ${copy} ${flags(settings)} ${args}
    ${recordVersion(task.process)}
    """
}
