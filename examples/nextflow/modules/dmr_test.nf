include { flags; quoted; recordVersion } from '../support/shell'

// Tests and adjusts. Both need the whole table. `design` has flags of dmr-test, by name.
process DMR_TEST {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(counts, stageAs: 'counts/*')
    path sheet, stageAs: 'sheet/*'
    val design

    output:
    tuple val(meta), path("${meta.id}.tests.tsv.gz"), emit: results
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    dmr-test ${quoted(counts)} -s ${quoted(sheet)} ${flags(design)} ${args} | bh-adjust -o ${quoted(meta.id)}.tests.tsv.gz
    ${recordVersion(task.process)}
    """
}
