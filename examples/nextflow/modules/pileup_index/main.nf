include { quoted; recordVersion } from '../../support/shell'

// Sorts and indexes a per-site file of any format, so that a shard reads only its own part.
process PILEUP_INDEX {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(pileup, stageAs: 'input/*')
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path("${prefix}.sites.tsv.gz", glob: false), path('*.sites.tsv.gz.{tbi,csi}'), emit: sites
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    pileup-merge ${quoted(pileup)} --names ${quoted(meta.id)} -g genome.sizes -t ${task.cpus} ${args} -o ${quoted(prefix)}.sites.tsv.gz --tabix

    # Shards are made from the sizes, so a contig that they lack would be lost.
    gzip -dc < ${quoted(prefix)}.sites.tsv.gz | awk -F '\\t' '
        /^##contig=/ { sub(/^##contig=/, ""); sub(/:[0-9]+\$/, ""); known[\$0]; next }
        !/^#/ && !(\$1 in known) { print \$1 " has sites but is not in the genome sizes; add it" > "/dev/stderr"; exit 1 }'
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.sites.tsv.gz{,.tbi}
    ${recordVersion(task.process, 'stub')}
    """
}
