#!/usr/bin/env nextflow
// Calls DMRs, with the parameters of biomodal's call_dmr. See sitepipe-workflows(7).
include { BED_ANNOTATE; BED_ANNOTATE as HIT_GENES } from '../modules/bed_annotate/main'
include { BED_WINDOW } from '../modules/bed_window/main'
include { DMR_FILTER } from '../modules/dmr_filter/main'
include { DMR_FIND } from '../modules/dmr_find/main'
include { DMR_TEST } from '../modules/dmr_test/main'
include { EXPORT_DMR } from '../modules/export_dmr/main'
include { INPUT_CHECK } from '../modules/input_check/main'
include { PLOT_DMR } from '../modules/plot_dmr/main'
include { PLOT_QC } from '../modules/plot_qc/main'
include { SAMPLE_QC } from '../modules/sample_qc/main'
include { SHEET_CUT } from '../modules/sheet_cut/main'
include { SITE_SELECT } from '../modules/site_select/main'
include { flagOf; fraction; helpOn; isSet; listOf; optionalFile; settingsOf; wholeNumber } from '../support/params'
include { REPORT } from '../support/report'
include { alignedSize; byName } from '../support/shards'
include { MODBAM_SITES; PILEUP_SITES; STORE_SITES } from './sources'

def parameters() {
    return [
        inputPath: ['required', 'the folder of stores, pileups or modBAMs'],
        dmrSampleSheet: ['required', 'CSV, TSV or .xlsx with a sample_id column'],
        outputPath: ['required', 'the folder of results'],
        tag: ['required', 'starts the names of the results'],
        condition: [null, "the sheet's column of groups; give this or --trait"],
        trait: [null, 'a column of numbers, to test for a trend along it'],
        covariates: [null, 'columns to adjust for, with commas'],
        categorical: [null, 'columns whose values are labels, though they look like numbers'],
        conditionOrder: [null, 'the order of the groups, the reference first'],
        joint: [false, 'test all the groups at once'],
        interaction: [null, 'test whether the effect differs between the labels of this column'],
        find: [false, 'find regions with their own edges, in place of testing windows'],
        windowSize: [1000, 'the width of a window'],
        dmrBedPath: [null, 'regions to test in place of windows'],
        test: ['moderated', 'moderated, wald or lrt'],
        mode: ['5bp', '6bp if 5mC and 5hmC are told apart'],
        evocModifications: [null, 'some of mc, hmc and modc (default: modc; in 6bp, mc,hmc)'],
        minDepth: [0, 'drop a cytosine when every sample is at or below this'],
        mergeStrands: [false, 'count a CpG as one site'],
        maxQvalue: ['0.05', 'the highest q-value in the list of hits'],
        minDifference: [null, 'the least difference of a hit (default: 0.1, or that of dmr-find)'],
        genes: [null, 'a GFF3 or GTF, to name the genes of the hits'],
        ref: [null, 'the FASTA, which modBAMs need'],
        genomeSizes: [null, "contigs and their lengths (default: the FASTA's .fai)"],
        filterThreshold: [null, 'for modBAMs (default: estimated for each sample)'],
        layout: ['call-dmr', 'the files of each contrast: call-dmr or modality'],
        shardSize: [50000000, 'bases for each task'],
    ]
}

/** The flags of the test. */
def designOf(options) {
    def design = ['condition', 'trait', 'conditionOrder', 'covariates', 'categorical', 'interaction'].collectEntries { name -> [flagOf(name).drop(2), options[name]] }
    if (!isSet(options.find)) {
        return design + [joint: isSet(options.joint), test: options.test]
    }
    if (options.dmrBedPath || options.interaction || isSet(options.joint) || options.test != 'moderated') {
        error('--find makes its own regions with the moderated test, so it cannot go with --dmr-bed-path, --test, --joint or --interaction')
    }
    return design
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
    if (params.containsKey('help')) {
        log.info(helpOn('From Zarr stores, pileups or modBAMs to QC, DMRs and a report.', parameters()))
        return
    }
    options = settingsOf(params, parameters())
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
    genes = optionalFile(options.genes)
    reference = referenceOf(options.ref)
    fai = reference[1].find { index -> index.extension == 'fai' }
    sizes = optionalFile(options.genomeSizes) ?: fai ?: []
    modifications = modificationsOf(options.mode, options.evocModifications)
    finds = isSet(options.find)
    windowSize = options.dmrBedPath || finds ? false : wholeNumber(options, 'windowSize', 1)
    shardSize = alignedSize(wholeNumber(options, 'shardSize', 1), windowSize)
    selection = [minDepth: wholeNumber(options, 'minDepth', 0), mergeStrands: isSet(options.mergeStrands)]
    design = designOf(options)
    maxQvalue = fraction(options, 'maxQvalue')
    minDifference = options.minDifference == null ? null : fraction(options, 'minDifference')
    if (!(options.layout in ['call-dmr', 'modality'])) {
        error("--layout is call-dmr or modality, not ${options.layout}")
    }

    // No sample is read until the sheet, the design, the genes and the regions are known to be sound.
    INPUT_CHECK([[id: runTag], sheet], design, genes, regions)
    SHEET_CUT(INPUT_CHECK.out.checked.map { meta, _checked -> [meta, sheet] }, [])
    samples = SHEET_CUT.out.samples.map { _meta, path -> path.readLines('UTF-8') }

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
    SAMPLE_QC(gathered)
    PLOT_QC(SAMPLE_QC.out.table, sheet, ['color-by': options.condition ?: options.trait])
    versions = source.versions.mix(SHEET_CUT.out.versions, SITE_SELECT.out.versions, SAMPLE_QC.out.versions, PLOT_QC.out.versions)

    if (finds) {
        // A limit on the difference is dmr-find's to apply, since choosing afterwards would leave its q-values too low.
        results = DMR_FIND(gathered, sheet, design + ['min-difference': minDifference]).results
        limits = ['max-qvalue': maxQvalue]
        versions = versions.mix(DMR_FIND.out.versions)
    }
    else {
        BED_WINDOW(gathered, regions, windowSize, [])
        results = DMR_TEST(BED_WINDOW.out.counts, sheet, design).results
        EXPORT_DMR(results.join(BED_WINDOW.out.counts), sheet, [layout: options.layout, tag: runTag, condition: options.condition])
        limits = ['max-qvalue': maxQvalue, 'min-difference': minDifference ?: '0.1']
        versions = versions.mix(BED_WINDOW.out.versions, DMR_TEST.out.versions, EXPORT_DMR.out.versions)
    }
    // Only windows are joined: the regions of a file may overlap, and come in any order.
    hits = DMR_FILTER(results, limits + ['merge-gap': windowSize ? 0 : null]).dmrs
    if (genes) {
        HIT_GENES(hits.map { meta, path -> [[id: "${meta.id}.dmrs".toString()], path] }, genes)
        results = BED_ANNOTATE(results, genes).table
        versions = versions.mix(HIT_GENES.out.versions, BED_ANNOTATE.out.versions)
    }
    PLOT_DMR(results.join(gathered))

    sideFiles = channel.fromList([sheet, regions, genes, reference[0], sizes].findAll { path -> !(path instanceof List) })
    REPORT(versions.mix(DMR_FILTER.out.versions, PLOT_DMR.out.versions), source.inputs.mix(sideFiles), options.outputPath)
}
