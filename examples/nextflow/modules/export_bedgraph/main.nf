include { quoted; recordVersion } from '../../support/shell'

// Writes one sample's percentage of modified calls as a bedGraph.
process EXPORT_BEDGRAPH {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(calls, stageAs: 'calls/*')

    output:
    tuple val(meta), path("${prefix}.bedgraph.gz", glob: false), emit: bedgraph
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    export-bedgraph ${quoted(calls)} ${args} -o ${quoted(prefix)}.bedgraph.gz
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.bedgraph.gz
    ${recordVersion(task.process, 'stub')}
    """
}
