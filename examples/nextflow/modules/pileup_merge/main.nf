include { flags; quoted; recordVersion } from '../../support/shell'

// Joins the per-site files of several samples into one site table.
process PILEUP_MERGE {
    tag "${meta.id}"
    label 'process_low'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), val(regions), val(samples), path(pileups, stageAs: 'sample?/*'), path(indexes, stageAs: 'sample?/*')
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path('*.arrow.gz'), emit: sites
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    piece=1000000
    for region in ${quoted(regions ?: '')}; do
        pileup-merge ${quoted(pileups)} ${flags([names: samples, 'genome-sizes': sizes])} \${region:+--region "\$region"} \\
            -t ${task.cpus} ${args} --binary -o ${quoted(prefix)}.\$((++piece)).arrow.gz
    done
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.1000001.arrow.gz
    ${recordVersion(task.process, 'stub')}
    """
}
