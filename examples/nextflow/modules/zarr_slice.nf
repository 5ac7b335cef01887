include { flags; quoted; recordVersion } from '../support/shell'

// Reads each of `regions` from the stores, with the strands apart.
process ZARR_SLICE {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), val(regions), val(samples)
    path stores, stageAs: 'stores/*'
    val codes

    output:
    tuple val(meta), path('*.arrow.gz'), emit: sites
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    def choice = flags(['sample-ids': samples.join(','), codes: codes.join(',')])
    """
    piece=1000000
    for region in ${quoted(regions)}; do
        zarr-slice ${quoted(stores)} --region "\$region" --disable-strand-merging ${choice} ${args} \\
            --binary -o \$((++piece)).arrow.gz
    done
    ${recordVersion(task.process)}
    """
}
