include { flags; quoted; recordVersion } from '../support/shell'

// Gathers shards, given in genome order, and sums them over `regions` or else over windows.
// Give `sizes` if the shards declare no contig lengths.
process BED_WINDOW {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(shards, stageAs: 'shards/*')
    path regions, stageAs: 'regions/*'
    val windowSize
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path("${meta.id}.counts.tsv.gz"), emit: counts
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    bed-window ${quoted(shards)} ${flags([regions: regions, 'window-size': windowSize, 'genome-sizes': sizes])} ${args} -o ${quoted(meta.id)}.counts.tsv.gz
    ${recordVersion(task.process)}
    """
}
