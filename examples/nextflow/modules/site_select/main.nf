include { flags; quoted; recordVersion } from '../../support/shell'

// Takes one modification from a site table, drops shallow sites, and keeps the region that a shard owns.
process SITE_SELECT {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(sites, stageAs: 'sites/*'), val(modification), val(region)
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')
    val settings

    output:
    tuple val(meta), path("${prefix}.arrow.gz", glob: false), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def filter = "site-filter ${flags([codes: modification, 'min-depth': settings.minDepth])} ${args}"
    // The depth is that of each strand, as in call_dmr, so strands are merged after the filter.
    def stages = [
        modification == 'modc' ? "site-combine --codes sites/* --binary | ${filter}" : "${filter} sites/*",
        settings.mergeStrands ? "site-combine --strands ${flags([ref: reference])}" : null,
        region ? "site-filter --region ${quoted(region)}" : null,
        settings.windowSize ? "bed-window -w ${settings.windowSize}" : null,
    ].findAll()
    """
    ${stages.join(' --binary | ')} --binary -o ${quoted(prefix)}.arrow.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.arrow.gz
    ${recordVersion(task.process, 'stub')}
    """
}
