include { flags; quoted; recordVersion } from '../../support/shell'

// Writes and draws one population statistic. `meta.minSites` blanks Fst and PBS where variants are few.
process POP_STATISTIC {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(counts, stageAs: 'counts/*'), val(statistic)

    output:
    tuple val(meta), path("${prefix}.tsv", glob: false), emit: table
    tuple val(meta), path("${prefix}.svg", glob: false), emit: figure
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: (meta.id == statistic ? statistic : "${meta.id}.${statistic}")
    def blanked = flags(['min-sites': meta.minSites])
    def tools = [fst: "fst-hudson ${blanked}", wc: "fst-wc ${blanked}", pbs: "pop-pbs ${blanked}", sfs: 'pop-sfs --total']
    """
    ${tools[statistic] ?: quoted("pop-${statistic}")} ${quoted(counts)} ${args} -o ${quoted(prefix)}.tsv
    ${statistic == 'sfs' ? 'plot-sfs' : 'plot-windows'} ${quoted(prefix)}.tsv -o ${quoted(prefix)}.svg
    ${recordVersion(task.process)}
    """

    stub:
    prefix = task.ext.prefix ?: (meta.id == statistic ? statistic : "${meta.id}.${statistic}")
    """
    touch ${quoted(prefix)}.tsv ${quoted(prefix)}.svg
    ${recordVersion(task.process, 'stub')}
    """
}
