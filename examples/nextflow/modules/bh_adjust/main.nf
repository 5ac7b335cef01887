include { quoted; recordVersion } from '../../support/shell'

// Adds q-values to any table of p-values. DMR_TEST does that by itself.
process BH_ADJUST {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(tables, stageAs: 'tables/*')

    output:
    tuple val(meta), path("${prefix}.adjusted.tsv.gz", glob: false), emit: results
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    bh-adjust ${quoted(tables)} ${args} -o ${quoted(prefix)}.adjusted.tsv.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.adjusted.tsv.gz
    ${recordVersion(task.process, 'stub')}
    """
}
