#!/usr/bin/env nextflow
// Diversity and divergence in windows, with the parameters of clam. See sitepipe-workflows(7).
include { BED_WINDOW } from '../modules/bed_window/main'
include { DEPTH_MERGE } from '../modules/depth_merge/main'
include { POP_STATISTIC } from '../modules/pop_statistic/main'
include { VCF_CONTIGS } from '../modules/vcf_contigs/main'
include { VCF_DIVERSITY; VCF_DIVERSITY as INPUT_CHECK } from '../modules/vcf_diversity/main'
include { flagOf; helpOn; isSet; listOf; optionalFile; settingsOf; wholeNumber } from '../support/params'
include { REPORT } from '../support/report'
include { alignedSize; byName; planShards; readSizes } from '../support/shards'

def parameters() {
    return [
        vcf: ['required', 'the genotypes; index them, or each shard reads the file from its start'],
        populationFile: ['required', "each sample's population"],
        outputPath: ['required', 'the folder of results'],
        depths: [null, 'a quoted pattern of files of depths, to make the mask of callable sites'],
        callable: [null, 'a mask, in place of --depths'],
        minDepth: [null, "the least depth of a sample's callable site; --depths needs it"],
        maxDepth: [null, 'the greatest'],
        minProportion: [null, 'the least share of samples that must be callable'],
        minMeanDepth: [null, 'the least mean depth over the samples'],
        maxMeanDepth: [null, 'the greatest'],
        perSample: [false, "keep each sample's own callable sites and heterozygosity"],
        roh: [null, 'runs of homozygosity'],
        stats: ['pi,dxy,fst,het', 'these, theta, wc, pbs and sfs'],
        projection: [null, 'the allele copies of the spectrum'],
        snpsOnly: [false, 'leave out other variants'],
        minSites: [null, 'blank Fst and PBS in windows with fewer variant sites'],
        windowSize: [10000, 'the width of a window'],
        regionsFile: [null, 'regions in place of windows'],
        exclude: [null, 'contigs to leave out, with commas'],
        genomeSizes: [null, "contigs and their lengths (default: the VCF's header)"],
        shardSize: [50000000, 'bases for each task'],
    ]
}

def without(contigs, excluded) {
    def unknown = excluded - contigs.collect { contig -> contig[0] }
    if (unknown) {
        error("--exclude names ${unknown[0]}, which is not a contig of the VCF")
    }
    return contigs.findAll { contig -> !(contig[0] in excluded) }
}

workflow {
    if (params.containsKey('help')) {
        log.info(helpOn('From a VCF and its depths to statistics of diversity and divergence.', parameters()))
        return
    }
    depthRules = ['minDepth', 'maxDepth', 'minProportion', 'minMeanDepth', 'maxMeanDepth']
    options = settingsOf(params, parameters())
    if (options.depths && options.callable) {
        error('--depths makes a mask, and --callable is one; give only one of them')
    }
    if (options.depths && options.minDepth == null) {
        error('--depths needs --min-depth, or bases with no reads would be callable')
    }
    rules = depthRules.findAll { name -> options[name] != null }.collectEntries { name -> [flagOf(name).drop(2), options[name]] }
    if (rules && !options.depths) {
        error("--${rules.keySet().first()} needs --depths")
    }
    statistics = listOf(options.stats).collect { name -> name.toLowerCase() }.unique()
    minSites = options.minSites == null ? null : wholeNumber(options, 'minSites', 0)
    counted = (statistics.collect { name -> name == 'pbs' ? 'fst' : name } + (minSites ? ['variants'] : [])).unique()
    vcf = file(options.vcf, checkIfExists: true)
    indexes = ['tbi', 'csi'].collect { ending -> vcf.resolveSibling("${vcf.name}.${ending}") }.findAll { index -> index.exists() }
    if (!indexes) {
        log.warn("${vcf.name} has no index, so each shard reads it from the start")
    }
    populations = file(options.populationFile, checkIfExists: true)
    perSample = ['per-sample': isSet(options.perSample)]
    windowSize = options.regionsFile ? false : wholeNumber(options, 'windowSize', 1)
    shardSize = alignedSize(wholeNumber(options, 'shardSize', 1), windowSize)

    roh = optionalFile(options.roh)
    regions = optionalFile(options.regionsFile)
    mask = optionalFile(options.callable)
    depths = options.depths ? byName(files(options.depths, checkIfExists: true)) : []
    counting = [stats: counted.join(','), projection: options.projection, 'snps-only': isSet(options.snpsOnly)]

    versions = channel.empty()
    if (options.genomeSizes) {
        sizes = channel.value(optionalFile(options.genomeSizes))
    }
    else {
        VCF_CONTIGS([[id: vcf.name], vcf])
        sizes = VCF_CONTIGS.out.sizes.map { _meta, path -> path }
        versions = versions.mix(VCF_CONTIGS.out.versions)
    }
    contigs = sizes.map { path -> without(readSizes(path), listOf(options.exclude ?: [])) }
    // One base is counted first, so that a wrong sample, population or statistic stops the run before any depth is read.
    INPUT_CHECK(contigs.map { all -> [[id: 'check', contigs: all], [], all[0][0] + ':0-1', []] }, [vcf, indexes], populations, sizes, [], counting)
    shards = INPUT_CHECK.out.table.flatMap { meta, _table -> planShards(meta.contigs, shardSize) }

    masks = shards.map { shard -> [shard, mask] }
    if (options.depths) {
        DEPTH_MERGE(shards.map { shard -> [shard, shard.contigs, shard.region] }, depths, populations, sizes, rules + perSample)
        masks = DEPTH_MERGE.out.mask
        versions = versions.mix(DEPTH_MERGE.out.versions)
    }
    VCF_DIVERSITY(
        masks.map { shard, own -> [shard, shard.contigs, shard.region, own] },
        [vcf, indexes],
        populations,
        sizes,
        roh,
        counting + ['window-size': windowSize] + perSample,
    )

    gathered = VCF_DIVERSITY.out.table.collect { _meta, table -> table }.map { tables -> [[id: 'diversity'], byName(tables)] }
    BED_WINDOW(gathered, regions, windowSize, sizes)
    POP_STATISTIC(BED_WINDOW.out.counts.flatMap { _meta, counts -> statistics.collect { name -> [[id: name, minSites: minSites], counts, name] } })
    inputs = channel.fromList(depths + [vcf, populations, mask, roh, regions, optionalFile(options.genomeSizes)].findAll { path -> !(path instanceof List) })
    REPORT(versions.mix(VCF_DIVERSITY.out.versions, BED_WINDOW.out.versions, POP_STATISTIC.out.versions), inputs, options.outputPath)
}
