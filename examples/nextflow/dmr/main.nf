#!/usr/bin/env nextflow
// Calls DMRs, with the parameters of biomodal's call_dmr. See sitepipe-workflows(7).
include { BED_WINDOW } from '../modules/bed_window'
include { DMR_TEST } from '../modules/dmr_test'
include { EXPORT_DMR } from '../modules/export_dmr'
include { SHEET_CUT } from '../modules/sheet_cut'
include { SITE_SELECT } from '../modules/site_select'
include { isSet; listOf; optionalFile; settingsOf; wholeNumber } from '../support/params'
include { REPORT } from '../support/report'
include { alignedSize; byName } from '../support/shards'
include { MODBAM_SITES; PILEUP_SITES; STORE_SITES } from './sources'

def defaults() {
    return [
        mode: '5bp',
        covariates: null,
        dmrBedPath: null,
        evocModifications: null,
        minDepth: 0,
        windowSize: 1000,
        conditionOrder: null,
        categorical: null,
        test: 'moderated',
        layout: 'call-dmr',
        mergeStrands: false,
        ref: null,
        genomeSizes: null,
        filterThreshold: null,
        shardSize: 50000000,
    ]
}

def modificationsOf(mode, chosen) {
    def allowed = ['5bp': ['modc'], '6bp': ['mc', 'hmc', 'modc']][mode] ?: error("--mode is 5bp or 6bp, not ${mode}")
    def modifications = chosen ? listOf(chosen).collect { name -> name.toLowerCase() }.unique() : allowed.take(2)
    if (modifications - allowed) {
        error("with --mode ${mode}, --evoc-modifications takes ${allowed.join(', ')}, not ${(modifications - allowed)[0]}")
    }
    return modifications
}

/** [FASTA, its indexes], or two absent files. */
def referenceOf(path) {
    def fasta = optionalFile(path)
    return [fasta, path ? ['fai', 'gzi'].collect { ending -> fasta.resolveSibling("${fasta.name}.${ending}") }.findAll { index -> index.exists() } : []]
}

def filesEndingIn(folder, endings) {
    return byName(folder.listFiles().findAll { path -> path.extension in endings })
}

workflow {
    options = settingsOf(params, ['inputPath', 'dmrSampleSheet', 'outputPath', 'tag', 'condition'], defaults())
    runTag = options.tag.toString()
    if (!runTag.matches(/\w[\w.+-]*/)) {
        error('--tag goes into file names; use letters, digits and _.+-')
    }
    folder = file(options.inputPath, checkIfExists: true)
    if (!folder.isDirectory()) {
        error("--input-path is the folder that holds the stores, pileups or modBAMs, and ${folder} is a file")
    }
    sheet = file(options.dmrSampleSheet, checkIfExists: true)
    regions = optionalFile(options.dmrBedPath)
    reference = referenceOf(options.ref)
    fai = reference[1].find { index -> index.extension == 'fai' }
    sizes = optionalFile(options.genomeSizes) ?: fai ?: []
    modifications = modificationsOf(options.mode, options.evocModifications)
    windowSize = options.dmrBedPath ? false : wholeNumber(options, 'windowSize', 1)
    shardSize = alignedSize(wholeNumber(options, 'shardSize', 1), windowSize)
    selection = [minDepth: wholeNumber(options, 'minDepth', 0), mergeStrands: isSet(options.mergeStrands), windowSize: windowSize]

    SHEET_CUT([[id: runTag], sheet], [options.condition] + listOf(options.covariates ?: []))
    samples = SHEET_CUT.out.samples.map { _meta, path -> path.readLines('UTF-8').collect { line -> line.tokenize('\t')[0] } }

    stores = filesEndingIn(folder, ['zarrz', 'zarr'])
    if (stores) {
        log.info("Reading the stores ${stores.collect { store -> store.name }.join(', ')}")
        source = STORE_SITES(samples, stores, sizes, modifications, shardSize)
    }
    else if (filesEndingIn(folder, ['bam', 'cram'])) {
        if (!fai) {
            error('modBAMs need --ref, with a .fai beside it; run samtools faidx')
        }
        log.info("Reading the modBAMs in ${folder}")
        source = MODBAM_SITES(samples, folder, reference, options.filterThreshold?.toString() ?: false, shardSize)
    }
    else {
        if (!options.genomeSizes && !fai) {
            error("${folder} has no store (.zarrz, .zarr) or modBAM; for pileups, give --genome-sizes, or a --ref that has a .fai")
        }
        log.info("Reading the pileups in ${folder}")
        source = PILEUP_SITES(samples, folder, sizes, shardSize)
    }

    parts = source.sites.flatMap { shard, sites ->
        modifications.collect { name -> [[id: "${shard.id}.${name}".toString(), modification: name], sites, name, shard.region] }
    }
    SITE_SELECT(parts, selection.mergeStrands ? reference : [[], []], selection)
    gathered = SITE_SELECT.out.table
        .map { meta, table -> [meta.modification, table] }
        .groupTuple()
        .map { name, tables -> [[id: "${runTag}.${name}".toString()], byName(tables)] }
    BED_WINDOW(gathered, regions, windowSize, [])

    design = [condition: options.condition, 'condition-order': options.conditionOrder, covariates: options.covariates, categorical: options.categorical, test: options.test]
    DMR_TEST(BED_WINDOW.out.counts, sheet, design.collectEntries { name, value -> [name, value instanceof List ? value.join(',') : value] })
    EXPORT_DMR(DMR_TEST.out.results.join(BED_WINDOW.out.counts), sheet, [layout: options.layout, tag: runTag, condition: options.condition])

    REPORT(
        source.versions.mix(SHEET_CUT.out.versions, SITE_SELECT.out.versions, BED_WINDOW.out.versions, DMR_TEST.out.versions, EXPORT_DMR.out.versions),
        options.outputPath,
    )
}
