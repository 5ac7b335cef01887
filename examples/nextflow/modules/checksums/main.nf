include { quoted; recordVersion } from '../../support/shell'

// Gives the SHA-256 of an input, or of each file of a folder, under the path in `meta.id`.
process CHECKSUMS {
    tag "${meta.id}"
    label 'process_single'
    label 'sitepipe'
    conda 'local::sitepipe'
    container 'localhost/sitepipe'

    input:
    tuple val(meta), path(input, stageAs: 'input')

    output:
    tuple val(meta), path('checksums.txt'), emit: sums
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    """
    find -L input -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum ${args} |
        NAME=${quoted(meta.id)} awk '{ print \$1 "  " ENVIRON["NAME"] substr(\$0, length(\$1) + 8) }' > checksums.txt
    ${recordVersion(task.process)}
    """

    stub:
    """
    touch checksums.txt
    ${recordVersion(task.process, 'stub')}
    """
}
