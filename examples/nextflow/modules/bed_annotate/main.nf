include { quoted; recordVersion } from '../../support/shell'

// Adds the genes that each row overlaps, and the nearest one.
process BED_ANNOTATE {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(results, stageAs: 'results/*')
    path genes, stageAs: 'genes/*'

    output:
    tuple val(meta), path("${prefix}.genes.tsv.gz", glob: false), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    bed-annotate ${quoted(results)} --gff3 ${quoted(genes)} --nearest ${args} -o ${quoted(prefix)}.genes.tsv.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.genes.tsv.gz
    ${recordVersion(task.process, 'stub')}
    """
}
