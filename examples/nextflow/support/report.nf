include { CHECKSUMS } from '../modules/checksums/main'

// Keeps one record of the analysis, and what the tools said, which would otherwise stay unseen in the tasks' folders.
workflow REPORT {
    take:
    versions // the versions.yml of every task
    inputs // a channel of the files that the analysis reads
    folder

    main:
    allVersions = versions.map { path -> path.text }.unique()
    allVersions.collectFile(name: 'versions.yml', storeDir: folder, sort: true, cache: false)

    messages = versions.flatMap { path -> path.resolveSibling('.command.err').readLines() }.unique()
    messages
        .ifEmpty('no messages')
        .collectFile(name: 'messages.txt', storeDir: folder, sort: true, newLine: true, cache: false)
    messages
        .filter { line -> line.contains(': warning: ') }
        .take(10)
        .subscribe { line -> log.warn(line) }

    CHECKSUMS(inputs.unique().map { path -> [[id: path.toUriString()], path] })
    scripts = versions.map { path ->
        def lines = path.resolveSibling('.command.sh').readLines().findAll { line -> line && !line.startsWith('#!') && !line.endsWith('> versions.yml') }
        "# ${path.readLines()[0].tokenize('"')[0]}\n${lines.join('\n')}\n"
    }
    // Each part is put into a list of its own, or combine would spill its lines into one.
    parts = [allVersions, CHECKSUMS.out.sums.map { _meta, path -> path.text }, scripts].collect { texts -> texts.toSortedList().map { all -> [all.join('')] } }
    parts[0]
        .combine(parts[1])
        .combine(parts[2])
        .map { tools, sums, commands ->
            "## Run\n${workflow.commandLine}\n\n## Versions\nnextflow: ${nextflow.version}\n${tools}\n## Inputs, with their SHA-256\n${sums}\n## Commands\n${commands}".toString()
        }
        .collectFile(name: 'analysis.txt', storeDir: folder, cache: false)
}
