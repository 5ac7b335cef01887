// Keeps the versions, and what the tools said, which would otherwise stay unseen in the tasks' folders.
workflow REPORT {
    take:
    versions // the versions.yml of every task
    folder

    main:
    versions
        .map { path -> path.text }
        .unique()
        .collectFile(name: 'versions.yml', storeDir: folder, sort: true, cache: false)

    messages = versions.flatMap { path -> path.resolveSibling('.command.err').readLines() }.unique()
    messages
        .ifEmpty('no messages')
        .collectFile(name: 'messages.txt', storeDir: folder, sort: true, newLine: true, cache: false)
    messages
        .filter { line -> line.contains(': warning: ') }
        .take(10)
        .subscribe { line -> log.warn(line) }
}
