include { quoted; recordVersion } from '../../support/shell'

// Lists the contigs that a VCF's header declares, with their lengths.
process VCF_CONTIGS {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(vcf, stageAs: 'vcf/*')

    output:
    tuple val(meta), path("${prefix}.contigs.tsv", glob: false), emit: sizes
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    awk ${args} '
        function value(key) { return match(\$0, "[<,]" key "=[^,>]+") ? substr(\$0, RSTART + length(key) + 2, RLENGTH - length(key) - 2) : "" }
        /^##contig=/ { print value("ID") "\\t" value("length") }
        !/^##/ { exit }' <(gzip -dcf ${quoted(vcf)} 2> /dev/null) > ${quoted(prefix)}.contigs.tsv
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    printf 'stub\\t1\\n' > ${quoted(prefix)}.contigs.tsv
    ${recordVersion(task.process, 'stub')}
    """
}
