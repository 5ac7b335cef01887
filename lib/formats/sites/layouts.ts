// The per-site text formats of other tools. Fields are numbered from 0, so the manuals' $2 is field 1.
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import type { LineReader } from '../text/line-reader.js';

/** One row, as every format gives it. */
export class Site {
  start = 0;
  strand = NO_STRAND;
  mod = 0;
  valid = 0;
}

export interface Layout {
  /** For messages. */
  readonly title: string;
  readonly leastFields: number;
  readonly chromField?: number;
  /** The field that names the modification, and how: by modkit's code, or by a label such as `5mC`. */
  readonly code?: { readonly field: number; readonly as: 'code' | 'label' };
  readonly contextField?: number;
  /** Where `BEDMETHYL_DETAILS` are, or -1 for those the format lacks. */
  readonly detailFields?: readonly number[];
  /** Whether both strands of a CpG are in one row, judging by the first row. */
  mergesStrands?(row: LineReader): boolean;
  read(row: LineReader, site: Site): void;
}

/** The counts of modkit's bedMethyl beyond mod and valid, in its order. */
export const BEDMETHYL_DETAILS = ['canonical', 'other_mod', 'delete', 'fail', 'diff', 'nocall'] as const;

function oneBased(row: LineReader, field: number): number {
  return (
    (row.position(field) || row.failField(field, 'a 1-based position; if the file is 0-based, say so with --format')) -
    1
  );
}

/** The start of a BED row that spans at most `most` bases. */
function startOfSite(row: LineReader, most: number): number {
  const start = row.position(1);
  const width = row.position(2) - start;
  if (width < 1 || width > most) row.fail(`the row spans ${width} bases, so it is not one site; check --format`);
  return start;
}

function strandLetter(row: LineReader, field: number, plus: string, minus: string): number {
  const byte = row.soleByte(field);
  if (byte === plus.charCodeAt(0)) return PLUS;
  return byte === minus.charCodeAt(0) ? MINUS : row.failField(field, `${plus} or ${minus}`);
}

/** For formats that give a share in place of a count. It may be `nan` where nothing is covered. */
function countFromShare(row: LineReader, field: number, whole: number, valid: number): number {
  if (valid === 0) return 0;
  const share = row.number(field);
  if (share < 0 || share > whole) row.failField(field, `between 0 and ${whole}`);
  return Math.round((valid * share) / whole);
}

function readCounts(row: LineReader, site: Site, modified: number, unmodified: number): void {
  site.mod = row.whole(modified);
  site.valid = site.mod + row.whole(unmodified);
}

const hasNoStrand = (row: LineReader): boolean => row.strand(5) === NO_STRAND;
const spansBoth = (row: LineReader): boolean => row.position(2) - row.position(1) > 1;

function bismarkCoverage(title: string, width: number): Layout {
  return {
    title,
    leastFields: 6,
    mergesStrands: () => width > 0,
    read(row, site) {
      site.start = oneBased(row, 1);
      if (row.position(2) > site.start + 1 + width || row.position(2) <= site.start) {
        row.fail(`columns 2 and 3 do not fit ${title}; check --format`);
      }
      readCounts(row, site, 4, 5);
    },
  };
}

function bismarkReport(title: string, startOf: (row: LineReader) => number): Layout {
  return {
    title,
    leastFields: 7,
    contextField: 5,
    read(row, site) {
      site.start = startOf(row);
      site.strand = row.strand(2);
      readCounts(row, site, 3, 4);
    },
  };
}

/** The formats with a 1-based position, a strand, a context, and then a count and a total somewhere. */
function strandedTotals(title: string, leastFields: number, modField: number): Layout {
  return {
    title,
    leastFields,
    contextField: 3,
    read(row, site) {
      site.start = oneBased(row, 1);
      site.strand = row.strand(2);
      site.mod = row.whole(modField);
      site.valid = row.whole(modField + 1);
    },
  };
}

const layouts = {
  modkit: {
    title: 'modkit bedMethyl',
    leastFields: 18,
    code: { field: 3, as: 'code' },
    detailFields: [12, 13, 14, 15, 16, 17],
    mergesStrands: hasNoStrand,
    read(row, site) {
      site.start = startOfSite(row, 2);
      site.strand = row.strand(5);
      site.mod = row.whole(11);
      site.valid = row.whole(9);
    },
  },
  encode: {
    title: 'ENCODE bedMethyl',
    leastFields: 11,
    code: { field: 3, as: 'label' },
    mergesStrands: hasNoStrand,
    read(row, site) {
      site.start = startOfSite(row, 3);
      site.strand = row.strand(5);
      site.valid = row.whole(9);
      site.mod = countFromShare(row, 10, 100, site.valid);
    },
  },
  modbam2bed: {
    title: 'modbam2bed extended',
    leastFields: 14,
    code: { field: 3, as: 'label' },
    detailFields: [11, 15, -1, 13, -1, 14],
    mergesStrands: hasNoStrand,
    read(row, site) {
      site.start = startOfSite(row, 3);
      site.strand = row.strand(5);
      readCounts(row, site, 12, 11);
      if (row.count > 15) site.valid += row.whole(15);
    },
  },
  'bismark-cov': bismarkCoverage('Bismark coverage (1-based)', 0),
  'bismark-merged': bismarkCoverage('Bismark merged CpG coverage (1-based)', 1),
  bedgraph: {
    title: 'six-column bedGraph (0-based)',
    leastFields: 6,
    mergesStrands: spansBoth,
    read(row, site) {
      site.start = startOfSite(row, 3);
      readCounts(row, site, 4, 5);
    },
  },
  'bismark-report': bismarkReport('Bismark cytosine report (1-based)', (row) => oneBased(row, 1)),
  'bismark-report-zero': bismarkReport('Bismark cytosine report (0-based)', (row) => row.position(1)),
  methylkit: {
    title: 'methylKit text',
    leastFields: 7,
    chromField: 1,
    read(row, site) {
      site.start = oneBased(row, 2);
      site.strand = strandLetter(row, 3, 'F', 'R');
      site.valid = row.whole(4);
      site.mod = countFromShare(row, 5, 100, site.valid);
    },
  },
  'pb-cpg-tools': {
    title: 'pb-CpG-tools BED',
    leastFields: 8,
    mergesStrands: () => true,
    read(row, site) {
      site.start = startOfSite(row, 2);
      readCounts(row, site, 6, 7);
    },
  },
  biscuit: {
    title: 'BISCUIT BED',
    leastFields: 5,
    mergesStrands: spansBoth,
    read(row, site) {
      site.start = startOfSite(row, 2);
      site.valid = row.whole(4);
      site.mod = countFromShare(row, 3, 1, site.valid);
    },
  },
  bsmap: strandedTotals('BSMAP methratio', 8, 6),
  cgmap: {
    title: 'CGmap',
    leastFields: 8,
    contextField: 3,
    read(row, site) {
      site.start = oneBased(row, 2);
      site.strand = strandLetter(row, 1, 'C', 'G');
      site.mod = row.whole(6);
      site.valid = row.whole(7);
    },
  },
  allc: strandedTotals('methylpy allc', 6, 4),
} satisfies Record<string, Layout>;

export type SiteFormat = keyof typeof layouts;
export const LAYOUTS: Readonly<Record<SiteFormat, Layout>> = layouts;
export const SITE_FORMATS = Object.keys(layouts) as SiteFormat[];
