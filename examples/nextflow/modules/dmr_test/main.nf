include { flags; quoted; recordVersion } from '../../support/shell'

// Tests each site or region, and adjusts the p-values. Both need the whole table.
process DMR_TEST {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(counts, stageAs: 'counts/*')
    path sheet, stageAs: 'sheet/*'
    val design

    output:
    tuple val(meta), path("${prefix}.tests.tsv.gz", glob: false), emit: results
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    dmr-test ${quoted(counts)} -s ${quoted(sheet)} ${flags(design)} -t ${task.cpus} ${args} | bh-adjust -o ${quoted(prefix)}.tests.tsv.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.tests.tsv.gz
    ${recordVersion(task.process, 'stub')}
    """
}
