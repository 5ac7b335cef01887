#!/usr/bin/env nextflow
// Diversity and divergence in windows, with the parameters of clam. See sitepipe-workflows(7).
include { BED_WINDOW } from '../modules/bed_window'
include { DEPTH_MERGE } from '../modules/depth_merge'
include { POP_STATISTIC } from '../modules/pop_statistic'
include { VCF_CONTIGS } from '../modules/vcf_contigs'
include { VCF_DIVERSITY } from '../modules/vcf_diversity'
include { flagOf; isSet; listOf; optionalFile; settingsOf; wholeNumber } from '../support/params'
include { REPORT } from '../support/report'
include { alignedSize; byName; planShards; readSizes } from '../support/shards'

def defaults() {
    return [
        depths: null,
        callable: null,
        minDepth: null,
        maxDepth: null,
        minProportion: null,
        minMeanDepth: null,
        maxMeanDepth: null,
        perSample: false,
        roh: null,
        stats: 'pi,dxy,fst,het',
        projection: null,
        snpsOnly: false,
        minSites: null,
        windowSize: 10000,
        regionsFile: null,
        exclude: null,
        genomeSizes: null,
        shardSize: 50000000,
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
    depthRules = ['minDepth', 'maxDepth', 'minProportion', 'minMeanDepth', 'maxMeanDepth']
    options = settingsOf(params, ['vcf', 'populationFile', 'outputPath'], defaults())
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

    versions = channel.empty()
    if (options.genomeSizes) {
        sizes = channel.value(optionalFile(options.genomeSizes))
    }
    else {
        VCF_CONTIGS([[id: vcf.name], vcf])
        sizes = VCF_CONTIGS.out.sizes.map { _meta, path -> path }
        versions = versions.mix(VCF_CONTIGS.out.versions)
    }
    shards = sizes.flatMap { path -> planShards(without(readSizes(path), listOf(options.exclude ?: [])), shardSize) }

    masks = shards.map { shard -> [shard, optionalFile(options.callable)] }
    if (options.depths) {
        depths = byName(files(options.depths, checkIfExists: true))
        DEPTH_MERGE(shards.map { shard -> [shard, shard.contigs, shard.region] }, depths, populations, sizes, rules + perSample)
        masks = DEPTH_MERGE.out.mask
        versions = versions.mix(DEPTH_MERGE.out.versions)
    }
    VCF_DIVERSITY(
        masks.map { shard, mask -> [shard, shard.contigs, shard.region, mask] },
        [vcf, indexes],
        populations,
        sizes,
        optionalFile(options.roh),
        [stats: counted.join(','), projection: options.projection, 'snps-only': isSet(options.snpsOnly), 'window-size': windowSize] + perSample,
    )

    gathered = VCF_DIVERSITY.out.table.collect { _meta, table -> table }.map { tables -> [[id: 'diversity'], byName(tables)] }
    BED_WINDOW(gathered, optionalFile(options.regionsFile), windowSize, sizes)
    POP_STATISTIC(BED_WINDOW.out.counts.flatMap { _meta, counts -> statistics.collect { name -> [[id: name, minSites: minSites], counts, name] } })
    REPORT(versions.mix(VCF_DIVERSITY.out.versions, BED_WINDOW.out.versions, POP_STATISTIC.out.versions), options.outputPath)
}
