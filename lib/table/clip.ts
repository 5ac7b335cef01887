// Cuts a table down to chosen regions, and notices when the choice shares no contig with it.
import { InputError, listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, type Batches, filterRows, pickRows } from './batch.js';
import { mapBatches, type Table } from './header.js';
import { moveRows } from './order.js';
import { type Region, spanOn } from './region.js';
import { SpanSet } from './span-set.js';

/** The positions wanted on a contig: a set for each of `PLUS`, `MINUS` and `NO_STRAND`. Undefined for none. */
export type Selection = (chrom: string) => readonly SpanSet[] | undefined;

/** Keeps what lies in the selection. A run of sites is cut to fit; a region row is kept whole if it overlaps. */
export function clipTable(table: Table, selection: Selection): Table {
  const { header } = table;
  if (header.rows === 'regions') return mapBatches(table, (batch) => overlappingRows(batch, selection));
  return { header, batches: moveRows(table.batches, 0, (batch) => clipBatch(batch, selection)) };
}

function overlappingRows(batch: Batch, selection: Selection): Batch | undefined {
  const sets = selection(batch.chrom);
  return sets && filterRows(batch, (row) => sets[batch.strand[row]].overlaps(batch.start[row], batch.end[row]));
}

function clipBatch(batch: Batch, selection: Selection): Batch | undefined {
  const sets = selection(batch.chrom);
  if (!sets) return undefined;
  if (batch.sites.every((sites) => sites === 1)) return overlappingRows(batch, () => sets);

  const rows: number[] = [];
  const spans: number[] = [];
  for (let row = 0; row < batch.length; row++) {
    const set = sets[batch.strand[row]];
    for (let span = set.firstEndingAfter(batch.start[row]); set.starts[span] < batch.end[row]; span++) {
      rows.push(row);
      spans.push(span);
    }
  }
  if (rows.length === 0) return undefined;
  const pieces = pickRows(batch, rows);
  spans.forEach((span, piece) => {
    const set = sets[pieces.strand[piece]];
    pieces.start[piece] = Math.max(pieces.start[piece], set.starts[span]);
    pieces.end[piece] = Math.min(pieces.end[piece], set.ends[span]);
    pieces.sites[piece] = pieces.end[piece] - pieces.start[piece];
  });
  return pieces;
}

export function regionSelection(region: Region): Selection {
  return (chrom) => {
    const span = spanOn(region, chrom);
    if (!span) return undefined;
    const set = new SpanSet([span]);
    return [set, set, set];
  };
}

/** Passes the table on, noting its contigs: also those whose rows a later stage drops. */
export function noteContigs(table: Table, contigs: Set<string>): Table {
  return mapBatches(table, (batch) => {
    contigs.add(batch.chrom);
    return batch;
  });
}

/** Warns, at the end, if the rows and `what` named no contig alike: most often `chr1` against `1`. */
export async function* expectContigs(
  batches: Batches,
  wanted: ReadonlySet<string>,
  what: string,
  report: Reporter,
): Batches {
  const seen = new Set<string>();
  let matched = false;
  for await (const batch of batches) {
    matched ||= wanted.has(batch.chrom);
    if (!matched) seen.add(batch.chrom);
    yield batch;
  }
  if (!matched && seen.size > 0 && wanted.size > 0) report.warn(noSharedContig(what, wanted, seen));
}

/** The remedy where much of one input has no counterpart in another. */
export const SAME_GENOME = 'check that the inputs are of one genome, and name its contigs alike';

export function noSharedContig(what: string, wanted: Iterable<string>, present: Iterable<string>): string {
  return `${what} names no contig of the input: it has ${listSome(wanted, 3)}, and the input has ${listSome(present, 3)}`;
}

export function noRowsIn(file: string, region: Region): string {
  return `${file}: has no rows in ${region.text}`;
}

export function pastContigEnd(chrom: string, end: number, length: number): InputError {
  return new InputError(
    `a row ends at ${chrom}:${end}, past the declared length of ${length}; are the sizes those of this genome?`,
  );
}
