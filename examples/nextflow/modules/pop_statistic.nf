include { flags; quoted; recordVersion } from '../support/shell'

// Writes and draws one of pi, dxy, fst, het, theta, wc, pbs and sfs. `meta.minSites` blanks Fst and PBS where variants are few.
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
    def blanked = flags(['min-sites': meta.minSites])
    def tools = [fst: "fst-hudson ${blanked}", wc: "fst-wc ${blanked}", pbs: "pop-pbs ${blanked}", sfs: 'pop-sfs --total']
    """
    ${tools[statistic] ?: "pop-${statistic}"} ${quoted(counts)} ${args} -o ${statistic}.tsv
    ${statistic == 'sfs' ? 'plot-sfs' : 'plot-windows'} ${statistic}.tsv -o ${statistic}.svg
    ${recordVersion(task.process)}
    """
}
