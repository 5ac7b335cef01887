include { quoted; recordVersion } from '../../support/shell'

// Makes the report on the results.
process PLOT_DMR {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(results, stageAs: 'results/*'), path(sites, stageAs: 'sites/*')

    output:
    tuple val(meta), path("${prefix}.dmrs.html", glob: false), emit: report
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def source = sites ? "site-filter ${quoted(sites)} --binary |" : ''
    """
    ${source} plot-dmr ${quoted(results)} ${sites ? '--sites -' : ''} ${args} -o ${quoted(prefix)}.dmrs.html
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.dmrs.html
    ${recordVersion(task.process, 'stub')}
    """
}
