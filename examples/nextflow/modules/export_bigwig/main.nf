include { flags; quoted; recordVersion } from '../../support/shell'

// Writes one sample's percentage of modified calls as a bigWig.
process EXPORT_BIGWIG {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(calls, stageAs: 'calls/*')
    path sizes, stageAs: 'genome.sizes'

    output:
    tuple val(meta), path("${prefix}.bw", glob: false), emit: bigwig
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    export-bigwig ${quoted(calls)} ${flags([sizes: sizes])} ${args} -o ${quoted(prefix)}.bw
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.bw
    ${recordVersion(task.process, 'stub')}
    """
}
