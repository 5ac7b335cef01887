include { quoted; recordVersion } from '../support/shell'

// Writes and draws one of pi, dxy, fst and het.
process POP_STATISTIC {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(counts, stageAs: 'counts/*'), val(statistic)

    output:
    tuple val(meta), path("${statistic}.tsv"), emit: table
    tuple val(meta), path("${statistic}.svg"), emit: figure
    path 'versions.yml', emit: versions

    script:
    def args = task.ext.args ?: ''
    def tool = statistic == 'fst' ? 'fst-hudson' : "pop-${statistic}"
    """
    ${tool} ${quoted(counts)} ${args} -o ${statistic}.tsv
    plot-windows ${statistic}.tsv -o ${statistic}.svg
    ${recordVersion(task.process)}
    """
}
