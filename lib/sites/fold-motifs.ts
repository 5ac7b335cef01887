// A pileup lists a site once for each motif that it is in. This is the one rule for making those rows count once.
import type { Reporter } from '../io/reporter.js';
import { type Batch, filterRows } from '../table/batch.js';
import {
  columnName,
  countColumns,
  fieldOffsets,
  type Header,
  mapBatches,
  samplesOf,
  type Table,
} from '../table/header.js';
import { codeOf } from '../table/names.js';

/**
 * Leaves one row for each site and code, under the first of its labels. Each sample keeps the counts of its deepest row:
 * the rows hold the same reads, unless a motif's strands were combined. The rows of a position must be in one batch.
 */
export function foldMotifs(table: Table, report: Reporter): Table {
  const folder = new MotifFolder(table.header, report);
  return mapBatches(table, (batch) => folder.fold(batch));
}

class MotifFolder {
  /** For each sample, the offsets of its mod, its valid, and all its counts. */
  private readonly samples: { mod: number; valid: number; all: number[] }[];
  private hasWarned = false;

  constructor(
    private readonly header: Header,
    private readonly report: Reporter,
  ) {
    const columns = new Set(header.columns);
    const names = samplesOf(header).filter((sample) => columns.has(columnName({ sample, field: 'mod' })));
    const [mods, valids] = ['mod', 'valid'].map((field) => fieldOffsets(header, field, names));
    const offsets = new Map(names.map((sample) => [sample, new Array<number>()]));
    countColumns(header).forEach(({ sample }, offset) => offsets.get(sample)?.push(offset));
    this.samples = [...offsets.values()].map((all, sample) => ({ mod: mods[sample], valid: valids[sample], all }));
  }

  fold(source: Batch): Batch | undefined {
    const codes = source.names.map(codeOf);
    if (new Set(codes).size === codes.length) return source;
    const batch = { ...source, counts: source.counts.slice() };
    const { start, end, strand, name, length } = batch;
    let repeats = 0;
    const isRepeat = new Uint8Array(length);
    for (let row = 1, first = 0; row < length; row++) {
      const isSame = start[row] === start[first] && end[row] === end[first] && strand[row] === strand[first];
      isRepeat[row] = Number(isSame && codes[name[row]] === codes[name[first]]);
      if (isRepeat[row]) repeats += this.foldRow(batch, row, first);
      else first = row;
    }
    if (this.header.rows === 'sites') this.report.skip('rows that repeat the site and code of another', repeats);
    return filterRows(batch, (row) => isRepeat[row] === 0);
  }

  /** Returns how many samples have reads in both rows. */
  private foldRow(batch: Batch, row: number, first: number): number {
    const { counts, width } = batch;
    const [from, to] = [row * width, first * width];
    const areTotals = this.header.rows === 'regions';
    let repeats = 0;
    for (const { mod, valid, all } of this.samples) {
      const isTwice = counts[from + valid] > 0 && counts[to + valid] > 0;
      const differ = counts[from + valid] !== counts[to + valid] || counts[from + mod] !== counts[to + mod];
      if (isTwice) repeats++;
      if (isTwice && (differ || areTotals)) this.warn(batch, row);
      // Totals over two motifs are of different sites, so neither can stand for both.
      if (areTotals) for (const offset of all) counts[to + offset] += counts[from + offset];
      else if (counts[from + valid] >= counts[to + valid])
        for (const offset of all) counts[to + offset] = counts[from + offset];
    }
    return repeats;
  }

  private warn({ chrom, start }: Batch, row: number): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const place = `first at ${chrom}:${start[row]}`;
    this.report.warn(
      this.header.rows === 'regions'
        ? `the totals of several motifs are added, ${place}, so a site in two of them counts twice; pile up one motif at a time`
        : `a site's rows disagree between motifs, ${place}, so the deepest is used; pile up one motif at a time to choose`,
    );
  }
}
