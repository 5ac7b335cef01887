include { flags; quoted; recordVersion } from '../../support/shell'

// Sums a site table over regions, or else over windows.
process BED_WINDOW {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(shards, stageAs: 'shards/*')
    path regions, stageAs: 'regions/*'
    val windowSize
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path("${prefix}.counts.tsv.gz", glob: false), emit: counts
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    bed-window ${quoted(shards)} ${flags([regions: regions, 'window-size': windowSize, 'genome-sizes': sizes])} ${args} -o ${quoted(prefix)}.counts.tsv.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.counts.tsv.gz
    ${recordVersion(task.process, 'stub')}
    """
}
