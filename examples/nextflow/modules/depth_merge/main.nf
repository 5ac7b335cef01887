include { flags; quoted; recordVersion } from '../../support/shell'

// Makes the mask of callable sites from the depths of all samples.
process DEPTH_MERGE {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), val(contigs), val(region)
    path depths, stageAs: 'depths/*'
    path populations, stageAs: 'populations/*'
    path sizes, stageAs: 'genome.sizes'
    val rules

    output:
    tuple val(meta), path("${prefix}.mask.arrow.gz", glob: false), emit: mask
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    def scope = flags(['population-file': populations, 'genome-sizes': sizes, 'include-file': contigs ? 'contigs.txt' : null, region: region])
    """
    printf '%s\\n' ${quoted(contigs)} > contigs.txt
    depth-merge ${quoted(depths)} ${scope} ${flags(rules)} -t ${task.cpus} ${args} --binary -o ${quoted(prefix)}.mask.arrow.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.mask.arrow.gz
    ${recordVersion(task.process, 'stub')}
    """
}
