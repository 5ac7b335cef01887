include { flags; quoted; recordVersion } from '../../support/shell'

// Reads stores as a site table, with the strands apart.
process ZARR_SLICE {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), val(regions), val(samples)
    path stores, stageAs: 'stores/*'
    val codes

    output:
    tuple val(meta), path('*.arrow.gz'), emit: sites
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    piece=1000000
    for region in ${quoted(regions ?: '')}; do
        zarr-slice ${quoted(stores)} \${region:+--region "\$region"} --disable-strand-merging \\
            ${flags(['sample-ids': samples, codes: codes])} ${args} --binary -o ${quoted(prefix)}.\$((++piece)).arrow.gz
    done
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.1000001.arrow.gz
    ${recordVersion(task.process, 'stub')}
    """
}
