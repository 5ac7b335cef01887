include { quoted; recordVersion } from '../../support/shell'

// Measures each sample's coverage, methylation and likeness to the others.
process SAMPLE_QC {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(sites, stageAs: 'sites/*')

    output:
    tuple val(meta), path("${prefix}.qc.tsv", glob: false), emit: table
    tuple val(meta), path("${prefix}_mqc.tsv", glob: false), emit: multiqc
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: meta.id
    """
    sample-qc ${quoted(sites)} ${args} --multiqc ${quoted(prefix)}_mqc.tsv -o ${quoted(prefix)}.qc.tsv
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: meta.id
    """
    touch ${quoted(prefix)}.qc.tsv ${quoted(prefix)}_mqc.tsv
    ${recordVersion(task.process, 'stub')}
    """
}
