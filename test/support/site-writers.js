// Writes sites as each program does. A site has a 0-based `start`, a `strand`, `mod` of `valid` calls, and `failed` calls.
import { tsv } from './shell.js';

const percent = ({ mod, valid }) => (100 * mod) / valid;
const fraction = ({ mod, valid }) => mod / valid;
const unmod = ({ mod, valid }) => valid - mod;
const shortest = (value, digits) => Number(value.toPrecision(digits));
const place = ({ chrom, start }, width = 1) => [chrom, start, start + width];
const bed9 = (site, name) => [...place(site), name, site.valid, site.strand, site.start, site.start + 1, '255,0,0'];
const modkitCounts = (site) => [percent(site).toFixed(2), site.mod, unmod(site), 0, 0, site.failed, 0, 0];
const bothCounts = (site) => [site.mod, unmod(site)];
const fiveBases = ({ strand }) => (strand === '+' ? 'AACGT' : 'ACGTT');
const deepMod2Counts = (site) => [site.valid, ...bothCounts(site), fraction(site).toFixed(4)];
const DEEPMOD2_COUNTS = 'coverage mod_coverage unmod_coverage mod_fraction';

/**
 * `format` is the name that `--format` has for it. `strands` is `stated`, `unstated` or `merged`. A `head` stands above
 * the rows, and `name` is the program's own ending for the file's name.
 */
export const WRITERS = [
  { format: 'modkit', strands: 'stated', row: (s) => [...bed9(s, 'm'), s.valid, ...modkitCounts(s)] },
  {
    format: 'modkit-bedrmod',
    strands: 'stated',
    head: '#fileformat=bedRModv2',
    row: (s) => [...bed9(s, 'm'), s.valid + s.failed, ...modkitCounts(s)],
  },
  { format: 'modkit-short', strands: 'stated', row: (s) => [...bed9(s, 'm'), s.valid, percent(s).toFixed(2)] },
  {
    format: 'bedrmod',
    strands: 'stated',
    head: '#fileformat=bedRModv2',
    row: (s) => [...bed9(s, 'm'), s.valid, percent(s).toFixed(2)],
  },
  { format: 'encode', strands: 'stated', row: (s) => [...bed9(s, '"ENC1"'), s.valid, Math.round(percent(s))] },
  {
    format: 'encode',
    strands: 'stated',
    row: (s) => [...bed9(s, '"ENC1"'), s.valid, Math.floor(percent(s)), 'CG', 'CG', 40],
  },
  {
    format: 'modbam2bed',
    strands: 'stated',
    row: (s) => [...bed9(s, '5mC'), s.valid + s.failed, percent(s).toFixed(2), unmod(s), s.mod, s.failed, 0, 0],
  },
  {
    format: 'bismark-cov',
    strands: 'unstated',
    row: (s) => [s.chrom, s.start + 1, s.start + 1, shortest(percent(s), 15), ...bothCounts(s)],
  },
  {
    format: 'bismark-merged',
    strands: 'merged',
    name: 'CpG_report.merged_CpG_evidence.cov',
    row: (s) => [s.chrom, s.start + 1, s.start + 2, percent(s).toFixed(6), ...bothCounts(s)],
  },
  { format: 'bedgraph', strands: 'unstated', row: (s) => [...place(s), shortest(percent(s), 15), ...bothCounts(s)] },
  { format: 'bedgraph', strands: 'merged', row: (s) => [...place(s, 2), percent(s).toFixed(6), ...bothCounts(s)] },
  ...[100, 1000].map((whole) => ({
    format: 'bedgraph',
    strands: 'unstated',
    head: 'track type="bedGraph"',
    row: (s) => [...place(s), Math.floor(whole * fraction(s)), ...bothCounts(s)],
  })),
  {
    format: 'bismark-report',
    strands: 'stated',
    row: (s) => [s.chrom, s.start + 1, s.strand, ...bothCounts(s), 'CG', 'CGT'],
  },
  {
    format: 'methylkit',
    strands: 'stated',
    head: 'chrBase chr base strand coverage freqC freqT',
    row: (s) => [
      ...[`${s.chrom}.${s.start + 1}`, s.chrom, s.start + 1, s.strand === '+' ? 'F' : 'R', s.valid],
      ...[percent(s), 100 - percent(s)].map((share) => share.toFixed(2).padStart(6)),
    ],
  },
  {
    format: 'methylkit-db',
    strands: 'stated',
    head: '#Class:methylRawDB',
    row: (s) => [s.chrom, s.start + 1, s.start + 1, s.strand, s.valid, ...bothCounts(s)],
  },
  {
    format: 'pb-cpg-tools',
    strands: 'merged',
    row: (s) => [...place(s), 42.5, 'Total', s.valid, ...bothCounts(s), percent(s).toFixed(1)],
  },
  {
    format: 'methbat',
    strands: 'merged',
    head: '#chrom start end name score strand mod_score type cov mod_count unmod_count inferred_unmod_count diff_base_count avg_mod_score avg_unmod_score',
    row: (s) => [
      ...[...place(s), 'm', Math.round(10 * percent(s)), '.', percent(s).toFixed(1), 'Total', s.valid],
      ...[...bothCounts(s), 0, s.failed, '0.900', '0.050'],
    ],
  },
  { format: 'biscuit', strands: 'unstated', row: (s) => [...place(s), fraction(s).toFixed(3), s.valid] },
  { format: 'biscuit', strands: 'merged', row: (s) => [...place(s, 2), fraction(s).toFixed(3), s.valid] },
  { format: 'biscuit', strands: 'unstated', row: (s) => [...place(s), shortest(fraction(s), 7), s.valid] },
  { format: 'wgbstools', strands: 'merged', row: (s) => [...place(s, 2), s.mod, s.valid] },
  {
    format: 'bsmap',
    strands: 'stated',
    head: 'chr pos strand context ratio eff_CT_count C_count CT_count rev_G_count rev_GA_count CI_lower CI_upper',
    row: (s) => [
      ...[s.chrom, s.start + 1, s.strand, fiveBases(s), fraction(s).toFixed(3), s.valid.toFixed(2), s.mod, s.valid],
      ...[1, 1, '0.000', '1.000'],
    ],
  },
  ...[[], ['0.000', '1.000']].map((interval) => ({
    format: 'bsmap-early',
    strands: 'stated',
    head: `chr pos strand context ratio total_C methy_C${interval.length > 0 ? ' CI_lower CI_upper' : ''}`,
    row: (s) => [s.chrom, s.start + 1, s.strand, fiveBases(s), fraction(s).toFixed(3), s.valid, s.mod, ...interval],
  })),
  {
    format: 'cgmap',
    strands: 'stated',
    row: (s) => [
      s.chrom,
      s.strand === '+' ? 'C' : 'G',
      s.start + 1,
      'CG',
      'CG',
      fraction(s).toFixed(2),
      s.mod,
      s.valid,
    ],
  },
  ...[['CGT', 1], ['ACGT', 1], ['CCG', 1], ['CGT'], ['CCG']].map(([context, ...flag]) => ({
    format: 'allc',
    strands: 'stated',
    row: (s) => [s.chrom, s.start + 1, s.strand, context, s.mod, s.valid, ...flag],
  })), // prettier-ignore
  ...['CpG', 'CHH', 'CCG'].map((context) => ({
    format: 'dnmtools',
    strands: 'stated',
    row: (s) => [s.chrom, s.start, s.strand, context, shortest(fraction(s), 6), s.valid],
  })),
  { format: 'dss', strands: 'unstated', head: 'chr pos N X', row: (s) => [s.chrom, s.start + 1, s.valid, s.mod] },
  {
    format: 'nanopolish',
    strands: 'merged',
    head: 'chromosome start end num_motifs_in_group called_sites called_sites_methylated methylated_frequency group_sequence',
    row: (s) => [s.chrom, s.start, s.start, 1, s.valid, s.mod, fraction(s).toFixed(3), 'AATTACGTTAA'],
  },
  {
    format: 'rastair',
    strands: 'stated',
    head: '#chr start end name beta_est strand unmod mod no_snp snp coverage genotype gt_p_score gt_conf_score',
    row: (s) => [...place(s), '.', fraction(s).toFixed(2), s.strand, unmod(s), s.mod, 3, 0, s.valid + 3, 'C/C', 99, 9],
  },
  {
    format: 'rastair',
    strands: 'stated',
    head: '#chr start end name score strand unmod mod no_snp snp coverage',
    row: (s) => [...place(s), '.', Math.round(percent(s)), s.strand, unmod(s), s.mod, 3, 1, s.valid + 4],
  },
  {
    format: 'deepmod2',
    strands: 'stated',
    head: `#chromosome position_before position strand ref_cpg ${DEEPMOD2_COUNTS}`,
    row: (s) => [...place(s), s.strand, 'True', ...deepMod2Counts(s)],
  },
  {
    format: 'deepmod2-aggregated',
    strands: 'merged',
    head: `#chromosome position_before position ref_cpg ${DEEPMOD2_COUNTS}`,
    row: (s) => [...place(s, 2), 'True', ...deepMod2Counts(s)],
  },
  {
    format: 'deepmod2-motif',
    strands: 'stated',
    head: `#chromosome position_before position strand ${DEEPMOD2_COUNTS}`,
    row: (s) => [...place(s), s.strand, ...deepMod2Counts(s)],
  },
  {
    format: 'quant',
    strands: 'stated',
    head: 'contig position strand num_mc num_total_c',
    row: (s) => [s.chrom, s.start, s.strand, s.mod, s.valid],
  },
  {
    format: 'modalysis',
    strands: 'unstated',
    head: 'CHROMOSOME START END MODIFICATION N_VALID_COV N_MOD',
    row: (s) => [...place(s), 'm', s.valid, s.mod],
  },
];

export function siteFileText({ head, row }, sites, { withHead = true } = {}) {
  const top = head === undefined || !withHead ? '' : head.startsWith('track') ? `${head}\n` : tsv(head);
  return top + tsv(...sites.map(row));
}
