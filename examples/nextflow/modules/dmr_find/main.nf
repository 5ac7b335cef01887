include { flags; quoted; recordVersion } from '../../support/shell'

// Finds the regions that differ, with their own edges and q-values. It needs the whole table.
process DMR_FIND {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(sites, stageAs: 'sites/*')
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
    dmr-find ${quoted(sites)} -s ${quoted(sheet)} ${flags(design)} -t ${task.cpus} ${args} -o ${quoted(prefix)}.tests.tsv.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.tests.tsv.gz
    ${recordVersion(task.process, 'stub')}
    """
}
