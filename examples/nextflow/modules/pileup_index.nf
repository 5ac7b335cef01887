include { quoted; recordVersion } from '../support/shell'

// Sorts and indexes a per-site file of any format, so that a shard reads only its own part.
process PILEUP_INDEX {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(pileup, stageAs: 'input/*')
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path('sites.tsv.gz'), path('sites.tsv.gz.{tbi,csi}'), emit: sites
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    """
    pileup-merge ${quoted(pileup)} --names ${quoted(meta.id)} -g genome.sizes -t ${task.cpus} ${args} -o sites.tsv.gz --tabix

    # Shards are made from the sizes, so a contig that they lack would be lost.
    gzip -dc sites.tsv.gz | awk -F '\\t' '
        /^##contig=/ { sub(/^##contig=/, ""); sub(/:[0-9]+\$/, ""); known[\$0]; next }
        !/^#/ && !(\$1 in known) { print \$1 " has sites but is not in the genome sizes; add it" > "/dev/stderr"; exit 1 }'
    ${recordVersion(task.process)}
    """
}
