include { quoted; recordVersion } from '../support/shell'

// Joins the samples in each of `regions`. With no regions, it joins the whole files.
process PILEUP_MERGE {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), val(regions), val(samples), path(pileups, stageAs: 'sample?/*'), path(indexes, stageAs: 'sample?/*')
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path('*.arrow.gz'), emit: sites
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    piece=1000000
    for region in ${quoted(regions ?: '')}; do
        pileup-merge ${quoted(pileups)} --names ${quoted(samples.join(','))} \${region:+--region "\$region"} \\
            -g genome.sizes -t ${task.cpus} ${args} --binary -o \$((++piece)).arrow.gz
    done
    ${recordVersion(task.process)}
    """
}
