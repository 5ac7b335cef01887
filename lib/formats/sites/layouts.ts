// The per-site text formats of other tools. Fields are numbered from 0, so the manuals' $2 is field 1.

export interface Layout {
  /** For messages. */
  readonly title: string;
  readonly leastFields: number;
  readonly chrom: number;
  readonly position: number;
  /** The number of a contig's first base. */
  readonly firstBase: 0 | 1;
  /** For a format with an end: the most bases a row may span. More than one means that the strands are merged. */
  readonly end?: { readonly field: number; readonly mostBases: number };
  /** With its letters for plus, minus and none. */
  readonly strand?: { readonly field: number; readonly symbols: string };
  /** The field that names the modification, and how: by modkit's code, or by a label such as `5mC`. */
  readonly code?: { readonly field: number; readonly as: 'code' | 'label' };
  readonly context?: number;
  /** A count, or a share of `valid` out of `outOf`. */
  readonly mod: { readonly field: number; readonly outOf?: number };
  /** The fields that add up to valid coverage. Those that a file lacks count as 0. */
  readonly valid: readonly number[];
  /** Where `BEDMETHYL_DETAILS` are, or -1 for those the format lacks. */
  readonly details?: readonly number[];
  readonly alwaysMergesStrands?: boolean;
}

/** The counts of modkit's bedMethyl beyond mod and valid, in its order. */
export const BEDMETHYL_DETAILS = ['canonical', 'other_mod', 'delete', 'fail', 'diff', 'nocall'] as const;

const bed = { chrom: 0, position: 1, firstBase: 0, end: { field: 2, mostBases: 3 } } as const;
const bedMethyl = { ...bed, strand: { field: 5, symbols: '+-.' }, code: { field: 3, as: 'label' } } as const;
const sixColumns = { ...bed, leastFields: 6, mod: { field: 4 }, valid: [4, 5] } as const;
const byStrand = { chrom: 0, position: 1, firstBase: 1, strand: { field: 2, symbols: '+-.' }, context: 3 } as const;
const report = { ...byStrand, leastFields: 7, context: 5, mod: { field: 3 }, valid: [3, 4] } as const;

const layouts = {
  modkit: {
    ...bedMethyl,
    title: 'modkit bedMethyl',
    leastFields: 18,
    code: { field: 3, as: 'code' },
    mod: { field: 11 },
    valid: [9],
    details: [12, 13, 14, 15, 16, 17],
  },
  encode: { ...bedMethyl, title: 'ENCODE bedMethyl', leastFields: 11, mod: { field: 10, outOf: 100 }, valid: [9] },
  modbam2bed: {
    ...bedMethyl,
    title: 'modbam2bed extended',
    leastFields: 14,
    mod: { field: 12 },
    valid: [11, 12, 15],
    details: [11, 15, -1, 13, -1, 14],
  },
  'bismark-cov': { ...sixColumns, title: 'Bismark coverage (1-based)', firstBase: 1, end: { field: 2, mostBases: 1 } },
  'bismark-merged': {
    ...sixColumns,
    title: 'Bismark merged CpG coverage (1-based)',
    firstBase: 1,
    alwaysMergesStrands: true,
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
  'pb-cpg-tools': {
    ...bed,
    title: 'pb-CpG-tools BED',
    leastFields: 8,
    mod: { field: 6 },
    valid: [6, 7],
    alwaysMergesStrands: true,
  },
  biscuit: { ...bed, title: 'BISCUIT BED', leastFields: 5, mod: { field: 3, outOf: 1 }, valid: [4] },
  bsmap: { ...byStrand, title: 'BSMAP methratio', leastFields: 8, mod: { field: 6 }, valid: [7] },
  cgmap: {
    ...byStrand,
    title: 'CGmap',
    leastFields: 8,
    position: 2,
    strand: { field: 1, symbols: 'CG' },
    mod: { field: 6 },
    valid: [7],
  },
  allc: { ...byStrand, title: 'methylpy allc', leastFields: 6, mod: { field: 4 }, valid: [5] },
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
    strand: bedMethyl.strand,
    mod: { field: 4, outOf: 1 },
    valid: [],
  },
} satisfies Record<string, Layout>;

export type SiteFormat = keyof typeof layouts;
export const LAYOUTS: Readonly<Record<SiteFormat, Layout>> = layouts;
export const SITE_FORMATS = Object.keys(layouts) as SiteFormat[];
