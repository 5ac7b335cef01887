include { quoted; recordVersion } from '../../support/shell'

// Lists the contigs of stores, each with its number of rows.
process ZARR_INFO {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(stores, stageAs: 'stores/*')

    output:
    tuple val(meta), path("${prefix}.contigs.tsv", glob: false), emit: contigs
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    for store in ${quoted(stores)}; do zarr-info "\$store" ${args}; done |
        awk -F '\\t' '\$1 == "contig" && !seen[\$2]++ { print \$2 "\\t" \$3 }' > ${quoted(prefix)}.contigs.tsv
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    printf 'stub\\t1\\n' > ${quoted(prefix)}.contigs.tsv
    ${recordVersion(task.process, 'stub')}
    """
}
