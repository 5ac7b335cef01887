// How to read the per-site text formats of other tools. Fields are numbered from 0, so the manuals' $2 is field 1.
import type { ContextStyle } from './context.js';

export interface Layout {
  /** What messages call the format. */
  readonly title: string;
  readonly leastFields: number;
  /** What becomes of an empty cell. By default there are none, and any run of blanks separates two cells. */
  readonly emptyCells?: 'anywhere' | 'at the end';
  readonly chrom: number;
  readonly position: number;
  /** The number of a contig's first base. */
  readonly firstBase: 0 | 1;
  /** For a format with an end: the most bases a row may span. More than one means that the strands are merged. */
  readonly end?: { readonly field: number; readonly mostBases: number };
  /** The field of the strand, and its symbols for plus, minus and none. */
  readonly strand?: { readonly field: number; readonly symbols: string };
  /** The field that names the modification, and how: by modkit's code, by a label such as `5mC`, or by either. */
  readonly code?: { readonly field: number; readonly as: 'code' | 'label' | 'either' };
  /** The code of every row, in a file that does not state one. */
  readonly fixedCode?: string;
  readonly context?: { readonly field: number; readonly style?: ContextStyle };
  /** A count, or a share of `valid` out of `outOf`. */
  readonly mod: { readonly field: number; readonly outOf?: number };
  /** The fields that add up to valid coverage. Those that a file lacks count as 0. */
  readonly valid: readonly number[];
  /** A share that the file states beside the counts, and what it may be out of. It is only checked. */
  readonly share?: { readonly field: number; readonly outOf: readonly number[] };
  /** A total that the file states beside its parts. It is only checked. */
  readonly total?: Total;
  /** Where `BEDMETHYL_DETAILS` are, or -1 for those the format lacks. */
  readonly details?: readonly number[];
  readonly alwaysMergesStrands?: boolean;
  /** Each row is a whole CpG, so no two can be at neighbouring bases. */
  readonly areWholeCpGs?: boolean;
  /** A row may stand for several CpGs: the fields of their number, of the last one's position, and of their sequence. */
  readonly groups?: { readonly size: number; readonly last: number; readonly sequence: number };
  /** A warning that every file of the format earns. */
  readonly caveat?: string;
}

export interface Total {
  readonly field: number;
  readonly parts: readonly number[];
  /** The share of the total by which the parts may miss it, beyond one read. By default they must meet it exactly. */
  readonly slack?: number;
}

/** The counts of modkit's bedMethyl beyond mod and valid, in its order. */
export const BEDMETHYL_DETAILS = ['canonical', 'other_mod', 'delete', 'fail', 'diff', 'nocall'] as const;

const percentIn = (field: number) => ({ field, outOf: [100] });
const fractionIn = (field: number) => ({ field, outOf: [1] });
const strandIn = (field: number) => ({ field, symbols: '+-.' });

const bed = { chrom: 0, position: 1, firstBase: 0, end: { field: 2, mostBases: 3 } } as const;
const bedMethyl = { ...bed, strand: strandIn(5), code: { field: 3, as: 'label' } } as const;
const encode = { ...bedMethyl, leastFields: 11, mod: { field: 10, outOf: 100 }, valid: [9] } as const;
const modkit = {
  ...bedMethyl,
  leastFields: 18,
  code: { field: 3, as: 'code' },
  mod: { field: 11 },
  share: percentIn(10),
  details: [12, 13, 14, 15, 16, 17],
} as const;
// Old releases of MethylDackel scale the percentage to 1000, and scripts often write a fraction.
const sixColumns = {
  ...bed,
  leastFields: 6,
  mod: { field: 4 },
  valid: [4, 5],
  share: { field: 3, outOf: [100, 1, 1000] },
} as const;
const byStrand = { chrom: 0, position: 1, firstBase: 1, strand: strandIn(2), context: { field: 3 } } as const;
const report = {
  ...byStrand,
  leastFields: 7,
  emptyCells: 'at the end',
  context: { field: 5 },
  mod: { field: 3 },
  valid: [3, 4],
} as const;
const bsmap = {
  ...byStrand,
  emptyCells: 'anywhere',
  context: { field: 3, style: 'centred' },
  mod: { field: 6 },
} as const;

/** DeepMod2's counts start at `field`: all calls, the modified, the unmodified, and the share. */
const deepMod2 = (field: number) => ({
  ...bed,
  leastFields: field + 4,
  valid: [field],
  mod: { field: field + 1 },
  total: { field, parts: [field + 1, field + 2] },
  share: { field: field + 3, outOf: [1, 100] },
});

const layouts = {
  modkit: { ...modkit, title: 'modkit bedMethyl', valid: [9], total: { field: 9, parts: [11, 12, 13] } },
  'modkit-bedrmod': {
    ...modkit,
    title: "modkit's bedRMod",
    valid: [11, 12, 13],
    total: { field: 9, parts: [11, 12, 13, 15] },
  },
  'modkit-short': { ...encode, title: 'modkit bedMethyl of 11 columns', code: { field: 3, as: 'code' } },
  bedrmod: { ...encode, title: 'bedRMod', code: { field: 3, as: 'either' } },
  encode: { ...encode, title: 'ENCODE bedMethyl' },
  modbam2bed: {
    ...bedMethyl,
    title: 'modbam2bed extended',
    leastFields: 14,
    mod: { field: 12 },
    valid: [11, 12, 15],
    share: percentIn(10),
    details: [11, 15, -1, 13, -1, 14],
  },
  'bismark-cov': { ...sixColumns, title: 'Bismark coverage (1-based)', firstBase: 1, end: { field: 2, mostBases: 1 } },
  'bismark-merged': {
    ...sixColumns,
    title: 'Bismark merged CpG coverage (1-based)',
    firstBase: 1,
    alwaysMergesStrands: true,
    areWholeCpGs: true,
  },
  bedgraph: { ...sixColumns, title: 'six-column bedGraph (0-based)' },
  'bismark-report': { ...report, title: 'Bismark cytosine report (1-based)' },
  'bismark-report-zero': { ...report, title: 'Bismark cytosine report (0-based)', firstBase: 0 },
  methylkit: {
    title: 'methylKit text',
    leastFields: 7,
    chrom: 1,
    position: 2,
    firstBase: 1,
    strand: { field: 3, symbols: 'FR' },
    mod: { field: 5, outOf: 100 },
    valid: [4],
  },
  'methylkit-db': {
    title: 'methylKit tabix table',
    leastFields: 7,
    chrom: 0,
    position: 1,
    firstBase: 1,
    end: { field: 2, mostBases: 1 },
    strand: { field: 3, symbols: '+-*' },
    mod: { field: 5 },
    valid: [4],
    // Its coverage includes up to a tenth of reads that have neither C nor T, and its counts are rounded.
    total: { field: 4, parts: [5, 6], slack: 0.1 },
  },
  'pb-cpg-tools': {
    ...bed,
    title: 'pb-CpG-tools BED',
    leastFields: 8,
    mod: { field: 6 },
    valid: [6, 7],
    total: { field: 5, parts: [6, 7], slack: 0 },
    alwaysMergesStrands: true,
  },
  methbat: {
    ...bedMethyl,
    title: 'MethBat pileup',
    leastFields: 11,
    code: { field: 3, as: 'code' },
    mod: { field: 9 },
    valid: [8],
    share: percentIn(6),
    total: { field: 8, parts: [9, 10] },
  },
  biscuit: { ...bed, title: 'BISCUIT BED', leastFields: 5, mod: { field: 3, outOf: 1 }, valid: [4] },
  wgbstools: { ...bed, title: 'wgbstools BED', leastFields: 5, mod: { field: 3 }, valid: [4] },
  // Its ratio is corrected for SNPs, so it need not agree with the counts.
  bsmap: { ...bsmap, title: 'BSMAP methratio', leastFields: 8, valid: [7] },
  'bsmap-early': { ...bsmap, title: 'early BSMAP methratio', leastFields: 7, valid: [5], share: fractionIn(4) },
  cgmap: {
    ...byStrand,
    title: 'CGmap',
    leastFields: 8,
    position: 2,
    strand: { field: 1, symbols: 'CG' },
    mod: { field: 6 },
    valid: [7],
    share: fractionIn(5),
  },
  allc: { ...byStrand, title: 'methylpy allc', leastFields: 6, mod: { field: 4 }, valid: [5] },
  dnmtools: {
    ...byStrand,
    title: 'DNMTools counts',
    leastFields: 6,
    firstBase: 0,
    mod: { field: 4, outOf: 1 },
    valid: [5],
  },
  dss: { title: 'DSS counts', leastFields: 4, chrom: 0, position: 1, firstBase: 1, mod: { field: 3 }, valid: [2] },
  nanopolish: {
    title: 'nanopolish frequencies',
    leastFields: 8,
    chrom: 0,
    position: 1,
    firstBase: 0,
    mod: { field: 5 },
    valid: [4],
    share: fractionIn(6),
    groups: { size: 3, last: 2, sequence: 7 },
    alwaysMergesStrands: true,
  },
  // Its beta_est is corrected for the genotype, so it need not agree with the counts.
  rastair: {
    ...bed,
    title: 'rastair BED',
    leastFields: 8,
    emptyCells: 'anywhere',
    strand: strandIn(5),
    mod: { field: 7 },
    valid: [6, 7],
  },
  deepmod2: { ...deepMod2(5), title: 'DeepMod2 sites', strand: strandIn(3) },
  'deepmod2-aggregated': { ...deepMod2(4), title: 'DeepMod2 aggregated sites' },
  'deepmod2-motif': {
    ...deepMod2(4),
    title: 'DeepMod2 sites of a motif',
    strand: strandIn(3),
    caveat: 'does not name its modification, so it is taken for 5mC; pileup-merge --columns can name another',
  },
  quant: {
    title: 'export-quant table',
    leastFields: 5,
    chrom: 0,
    position: 1,
    firstBase: 0,
    strand: strandIn(2),
    mod: { field: 3 },
    valid: [4],
  },
  modalysis: {
    ...bed,
    title: 'modalysis pileup',
    leastFields: 6,
    code: { field: 3, as: 'code' },
    mod: { field: 5 },
    valid: [4],
  },
  // With no valid calls, the share is never read.
  'motif-bed': {
    ...bed,
    title: 'BED6 of sites, with no counts',
    leastFields: 6,
    strand: strandIn(5),
    mod: { field: 4, outOf: 1 },
    valid: [],
  },
} satisfies Record<string, Layout>;

export type SiteFormat = keyof typeof layouts;
export const LAYOUTS: Readonly<Record<SiteFormat, Layout>> = layouts;
export const SITE_FORMATS = Object.keys(layouts) as SiteFormat[];
