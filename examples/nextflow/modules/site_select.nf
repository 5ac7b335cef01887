include { flags; quoted; recordVersion } from '../support/shell'

// Takes one modification from a shard's sites, drops shallow ones, and keeps the region that the shard owns.
// `settings` may have minDepth, mergeStrands and windowSize.
process SITE_SELECT {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(sites, stageAs: 'sites/*'), val(modification), val(region)
    tuple path(reference, stageAs: 'reference/*'), path(referenceIndexes, stageAs: 'reference/*')
    val settings

    output:
    tuple val(meta), path("${meta.id}.arrow.gz"), emit: table
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    def filter = "site-filter ${flags([codes: modification, 'min-depth': settings.minDepth])} ${args}"
    // The depth is that of each strand, as in call_dmr, so strands are merged after the filter.
    def stages = [
        modification == 'modc' ? "site-combine --codes sites/* --binary | ${filter}" : "${filter} sites/*",
        settings.mergeStrands ? "site-combine --strands ${flags([ref: reference])}" : null,
        region ? "site-filter --region ${quoted(region)}" : null,
        settings.windowSize ? "bed-window -w ${settings.windowSize}" : null,
    ].findAll()
    """
    ${stages.join(' --binary | ')} --binary -o ${quoted(meta.id)}.arrow.gz
    ${recordVersion(task.process)}
    """
}
