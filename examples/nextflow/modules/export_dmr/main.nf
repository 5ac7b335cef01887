include { flags; quoted; recordVersion } from '../../support/shell'

// Writes a BED, a summary and a tracks file for each contrast. The tracks files look for the counts and the copy of the
// sheet beside themselves.
process EXPORT_DMR {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(results), path(counts)
    path sheet, stageAs: 'sheet/*'
    val settings

    output:
    tuple val(meta), path('{DMR,dmr}_*.{bed,bed.gz,summary.txt,ini}'), emit: files
    tuple val(meta), path('*.samples.*'), emit: sheet
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    copy = quoted("${prefix}.samples.${sheet.extension}")
    traces = settings.condition ? "--sites ${quoted(counts)} -s ${copy}" : ''
    """
    cp ${quoted(sheet)} ${copy}
    export-dmr ${quoted(results)} ${traces} ${flags(settings)} ${args}
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch dmr_${quoted(prefix)}.bed ${quoted(prefix)}.samples.csv
    ${recordVersion(task.process, 'stub')}
    """
}
