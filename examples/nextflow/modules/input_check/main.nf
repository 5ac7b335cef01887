include { flags; quoted; recordVersion } from '../../support/shell'

// Fails at once on a design that cannot be tested, or on genes or regions that cannot be read. It tests a table that has
// the samples and no rows.
process INPUT_CHECK {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(sheet, stageAs: 'sheet/*')
    val design
    path genes, stageAs: 'genes/*'
    path regions, stageAs: 'regions/*'

    output:
    tuple val(meta), path('checked'), emit: checked
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    """
    sheet-cut ${quoted(sheet)} | awk -v ORS= '
        BEGIN { print "##sitepipe=1\\n##rows=sites\\n#chrom\\tstart\\tend\\tname\\tsites\\tstrand" }
        { print "\\t" \$0 ":mod\\t" \$0 ":valid" }
        END { print "\\n" }' > empty.tsv
    {
        dmr-test empty.tsv -s ${quoted(sheet)} ${flags(design)} ${args}
        ${genes ? "gff-genes ${quoted(genes)} --biotypes all" : ''}
        ${regions ? "site-filter empty.tsv --include-bed ${quoted(regions)}" : ''}
    } > /dev/null
    touch checked
    ${recordVersion(task.process)}
    """

    stub:
    """
    touch checked
    ${recordVersion(task.process, 'stub')}
    """
}
