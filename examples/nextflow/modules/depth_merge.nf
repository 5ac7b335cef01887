include { flags; quoted; recordVersion } from '../support/shell'

// Makes the mask of callable sites on `contigs`, or in `region` of one. `rules` has flags of depth-merge, by name.
process DEPTH_MERGE {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), val(contigs), val(region)
    path depths, stageAs: 'depths/*'
    path populations, stageAs: 'populations/*'
    path sizes, stageAs: 'genome.sizes'
    val rules

    output:
    tuple val(meta), path('mask.arrow.gz'), emit: mask
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    printf '%s\\n' ${quoted(contigs)} > contigs.txt
    depth-merge ${quoted(depths)} -p ${quoted(populations)} -g genome.sizes --include-file contigs.txt \\
        ${flags([region: region] + rules)} -t ${task.cpus} ${args} --binary -o mask.arrow.gz
    ${recordVersion(task.process)}
    """
}
