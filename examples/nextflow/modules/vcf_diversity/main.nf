include { flags; quoted; recordVersion } from '../../support/shell'

// Counts the terms of the population statistics at each site.
process VCF_DIVERSITY {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), val(contigs), val(region), path(mask, stageAs: 'mask/*')
    tuple path(vcf, stageAs: 'vcf/*'), path(index, stageAs: 'vcf/*')
    path populations, stageAs: 'populations/*'
    path sizes, stageAs: 'genome.sizes'
    path roh, stageAs: 'roh/*'
    val settings

    output:
    tuple val(meta), path("${prefix}.arrow.gz", glob: false), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def scope = flags(['population-file': populations, 'genome-sizes': sizes, 'include-file': contigs ? 'contigs.txt' : null, region: region])
    """
    printf '%s\\n' ${quoted(contigs)} > contigs.txt
    vcf-diversity ${quoted(vcf)} ${scope} ${flags([callable: mask, roh: roh] + settings)} ${args} --binary -o ${quoted(prefix)}.arrow.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.arrow.gz
    ${recordVersion(task.process, 'stub')}
    """
}
