include { flags; quoted; recordVersion } from '../support/shell'

// Counts the terms of the statistics on `contigs`, or in `region` of one. `settings` has flags of vcf-diversity, by name.
process VCF_DIVERSITY {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), val(contigs), val(region), path(mask, stageAs: 'mask/*')
    tuple path(vcf, stageAs: 'vcf/*'), path(index, stageAs: 'vcf/*')
    path populations, stageAs: 'populations/*'
    path sizes, stageAs: 'genome.sizes'
    path roh, stageAs: 'roh/*'
    val settings

    output:
    tuple val(meta), path("${meta.id}.arrow.gz"), emit: table
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    printf '%s\\n' ${quoted(contigs)} > contigs.txt
    vcf-diversity ${quoted(vcf)} -p ${quoted(populations)} -g genome.sizes --include-file contigs.txt \\
        ${flags([region: region, callable: mask, roh: roh] + settings)} ${args} --binary -o ${quoted(meta.id)}.arrow.gz
    ${recordVersion(task.process)}
    """
}
