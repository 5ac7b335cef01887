// A pipeline that is not ours: two modBAMs to pileups, tracks, window sums and QC.
include { BED_WINDOW } from './sitepipe/nextflow/modules/bed_window/main'
include { BH_ADJUST } from './sitepipe/nextflow/modules/bh_adjust/main'
include { EXPORT_BEDGRAPH } from './sitepipe/nextflow/modules/export_bedgraph/main'
include { EXPORT_BIGWIG } from './sitepipe/nextflow/modules/export_bigwig/main'
include { PLOT_QC } from './sitepipe/nextflow/modules/plot_qc/main'
include { SAMPLE_QC } from './sitepipe/nextflow/modules/sample_qc/main'
// These two are named as they were in 0.1.0.
include { MODBAM_PILEUP } from './sitepipe/nextflow/modules/modbam_pileup.nf'
include { PILEUP_MERGE } from './sitepipe/nextflow/modules/pileup_merge'

workflow {
    reads = channel.of('control_1', 'case_1').map { id -> [[id: id], file("../${id}.bam"), [], [], []] }
    pileups = MODBAM_PILEUP(reads, [file('../genome.fa'), []]).pileup
    EXPORT_BIGWIG(pileups, file('../genome.sizes'))
    EXPORT_BEDGRAPH(pileups)

    cohort = pileups
        .toSortedList { a, b -> a[0].id <=> b[0].id }
        .map { rows -> [[id: 'both'], [], rows.collect { row -> row[0].id }, rows.collect { row -> row[1] }, []] }
    sites = PILEUP_MERGE(cohort, []).sites
    BED_WINDOW(sites, [], 5000, [])
    PLOT_QC(SAMPLE_QC(sites).table, [], [:])
    BH_ADJUST([[id: 'own'], file('../p-values.tsv')])
}
