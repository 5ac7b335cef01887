include { quoted; recordVersion } from '../support/shell'

// Lists the contigs that a VCF's header declares, with their lengths.
process VCF_CONTIGS {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(vcf, stageAs: 'vcf/*')

    output:
    tuple val(meta), path('contigs.tsv'), emit: sizes
    path 'versions.yml', emit: versions

    script:
    """
    awk '
        function value(key) { return match(\$0, "[<,]" key "=[^,>]+") ? substr(\$0, RSTART + length(key) + 2, RLENGTH - length(key) - 2) : "" }
        /^##contig=/ { print value("ID") "\\t" value("length") }
        !/^##/ { exit }' <(gzip -dcf ${quoted(vcf)} 2> /dev/null) > contigs.tsv
    ${recordVersion(task.process)}
    """
}
