include { quoted; recordVersion } from '../support/shell'

// Lists the contigs of the stores, each with its number of rows.
process ZARR_INFO {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(stores, stageAs: 'stores/*')

    output:
    tuple val(meta), path('contigs.tsv'), emit: contigs
    path 'versions.yml', emit: versions

    script:
    """
    for store in ${quoted(stores)}; do zarr-info "\$store"; done |
        awk -F '\\t' '\$1 == "contig" && !seen[\$2]++ { print \$2 "\\t" \$3 }' > contigs.tsv
    ${recordVersion(task.process)}
    """
}
