// Divides a genome into shards, and puts their results back in order.

/**
 * `contigs` is a list of [name, length]. A contig longer than `size` is cut, and neighbouring shorter ones share a shard.
 * Each shard is a meta map:
 *
 *   id       sorts in genome order
 *   contigs  the names of its contigs
 *   region   the part that it owns, if its contig is cut
 *   reads    the regions to read: a base more than it owns, so that it has the G of a CpG that starts at its last base
 */
def planShards(contigs, size) {
    def shards = []
    def room = 0
    contigs.each { name, length ->
        if (length > size) {
            shards.addAll(piecesOf(name, length, size))
            room = 0
        }
        else {
            if (room < length || room == 0) {
                shards.add([contigs: [], region: null, reads: []])
                room = size
            }
            shards.last().contigs.add(name)
            shards.last().reads.add(name)
            room -= length
        }
    }
    return shards.withIndex().collect { shard, index -> [id: String.format('shard_%06d', index + 1)] + shard }
}

/** The last piece has no end, so that a length that is too short loses no site. */
def piecesOf(name, length, size) {
    def count = (length + size - 1).intdiv(size)
    return (1..count).collect { piece ->
        def from = name + ':' + ((piece - 1) * size) + '-'
        def end = piece * size
        piece == count
            ? [contigs: [name], region: from, reads: [from]]
            : [contigs: [name], region: from + end, reads: [from + (end + 1)]]
    }
}

/** Shards that are whole numbers of windows can sum their own. */
def alignedSize(size, windowSize) {
    return windowSize ? (size + windowSize - 1).intdiv(windowSize) * windowSize : size
}

/** [name, number] for each line of a file such as a .fai. */
def readSizes(path) {
    def rows = path.readLines().collect { line -> line.replace('\uFEFF', '').tokenize() }.findAll { cells -> cells && !cells[0].startsWith('#') }
    if (!rows || rows.any { cells -> cells.size() < 2 || !cells[1].isLong() }) {
        error("${path.name} must have a contig's name and length on each line")
    }
    return rows.collect { cells -> [cells[0], cells[1].toLong()] }
}

/** Tasks end in any order. A fixed one gives the same result each time, and lets -resume know a task again. */
def byName(paths) {
    return paths.toSorted { path -> path.name }
}
