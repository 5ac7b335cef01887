// Three ways to the same thing: for each shard, [shard, the files of its sites]. `inputs` are the files that were read.
include { MODBAM_PILEUP } from '../modules/modbam_pileup/main'
include { MODBAM_THRESHOLDS } from '../modules/modbam_thresholds/main'
include { PILEUP_INDEX } from '../modules/pileup_index/main'
include { PILEUP_MERGE } from '../modules/pileup_merge/main'
include { ZARR_INFO } from '../modules/zarr_info/main'
include { ZARR_SLICE } from '../modules/zarr_slice/main'
include { planShards; readSizes } from '../support/shards'

/** The one file in `folder` that is named after the sample. */
def fileOf(folder, sample, endings) {
    // Nextflow's own script would expand a dollar sign in the name of a file that it stages, and --names splits at commas.
    if (['$', ',', '/'].any { character -> sample.contains(character) }) {
        error("the sample id ${sample} has a dollar sign, a comma or a slash; rename it and its file")
    }
    def found = endings.collect { ending -> folder.resolve("${sample}.${ending}") }.findAll { path -> path.exists() }
    if (found.size() != 1) {
        error("${folder} has ${found.size()} files for the sample ${sample}; it needs one, ending in ${endings.join(', ')}")
    }
    return found[0]
}

def indexOf(reads) {
    def names = ['bai', 'csi', 'crai'].collectMany { ending -> ["${reads.name}.${ending}", "${reads.baseName}.${ending}"] }
    def index = names.collect { name -> reads.resolveSibling(name) }.find { path -> path.exists() }
    return index ?: error("${reads} has no index, so every shard would read all of it; run samtools index")
}

/** A store need not know its contigs' lengths. One of unknown length is left whole, and weighed by its rows. */
def contigsOfStores(rowCounts, lengths, shardSize) {
    def basesPerRow = 50
    return rowCounts.collect { name, rows -> [name, lengths[name] ?: [rows * basesPerRow, shardSize].min()] }
}

/** [shard, its samples, their files] from one [shard, [id, number], file] for each, in the order of the sheet. */
def inSheetOrder(shard, samples, paths) {
    def pairs = [samples, paths].transpose().toSorted { pair -> pair[0].number }
    return [shard, pairs.collect { pair -> pair[0].id }, pairs.collect { pair -> pair[1] }]
}

workflow STORE_SITES {
    take:
    samples // a channel of one list of ids
    stores
    sizes
    modifications
    shardSize

    main:
    lengths = sizes ? readSizes(sizes).collectEntries() : [:]
    ZARR_INFO(samples.map { _ids -> [[id: 'stores'], stores] })
    shards = ZARR_INFO.out.contigs.flatMap { _meta, rows -> planShards(contigsOfStores(readSizes(rows), lengths, shardSize), shardSize) }
    slices = shards.combine(samples.map { ids -> [ids] }).map { shard, ids -> [shard, shard.reads, ids] }
    ZARR_SLICE(slices, stores, modifications)

    emit:
    sites = ZARR_SLICE.out.sites
    inputs = channel.fromList(stores)
    versions = ZARR_INFO.out.versions.mix(ZARR_SLICE.out.versions)
}

workflow PILEUP_SITES {
    take:
    samples
    folder
    sizes
    shardSize

    main:
    endings = ['bed', 'bedmethyl', 'cov', 'bismark.cov', 'bedGraph', 'CpG_report.txt', 'tsv'].collectMany { ending -> [ending, "${ending}.gz"] }
    pileups = samples.flatMap { ids -> ids.withIndex().collect { id, number -> [[id: id, number: number], fileOf(folder, id, endings)] } }
    PILEUP_INDEX(pileups, sizes)
    shards = planShards(readSizes(sizes), shardSize)
    joins = PILEUP_INDEX.out.sites
        .toSortedList { a, b -> a[0].number <=> b[0].number }
        .flatMap { rows -> rows ? shards.collect { shard -> [shard, shard.reads, rows.collect { row -> row[0].id }] + rows.transpose().tail() } : [] }
    PILEUP_MERGE(joins, sizes)

    emit:
    sites = PILEUP_MERGE.out.sites
    inputs = pileups.map { row -> row[1] }
    versions = PILEUP_INDEX.out.versions.mix(PILEUP_MERGE.out.versions)
}

workflow MODBAM_SITES {
    take:
    samples
    folder
    reference // [FASTA, [its .fai, and any .gzi]]
    filterThreshold // or false, to estimate one for each sample
    shardSize

    main:
    sizes = reference[1][0]
    reads = samples
        .flatMap { ids -> ids.withIndex().collect { id, number -> [[id: id, number: number, of: ids.size()], fileOf(folder, id, ['bam', 'cram'])] } }
        .map { sample, path -> [sample, path, indexOf(path)] }
    MODBAM_THRESHOLDS(reads.filter { _row -> !filterThreshold }, reference)
    filtered = filterThreshold
        ? reads.map { row -> row + [filterThreshold] }
        : reads.join(MODBAM_THRESHOLDS.out.thresholds.map { sample, path -> [sample, path.text.trim()] })

    shards = planShards(readSizes(sizes), shardSize)
    pieces = filtered.flatMap { sample, path, index, thresholds ->
        shards.collect { shard -> [[id: "${sample.id}.${shard.id}".toString(), sample: sample, shard: shard], path, index, thresholds, shard.reads] }
    }
    MODBAM_PILEUP(pieces, reference)
    joins = MODBAM_PILEUP.out.pileup
        .map { meta, path -> [groupKey(meta.shard, meta.sample.of), meta.sample, path] }
        .groupTuple()
        .map { key, members, paths -> inSheetOrder(key.getGroupTarget(), members, paths) }
        .map { shard, ids, paths -> [shard, [], ids, paths, []] }
    PILEUP_MERGE(joins, sizes)

    emit:
    sites = PILEUP_MERGE.out.sites
    inputs = reads.map { row -> row[1] }
    versions = MODBAM_THRESHOLDS.out.versions.mix(MODBAM_PILEUP.out.versions, PILEUP_MERGE.out.versions)
}
