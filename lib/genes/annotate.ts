// Appends to each row of a BED-like table what it overlaps.
import type { Delimited } from '../formats/any-table/delimited.js';
import { RowSpans } from '../formats/any-table/row-spans.js';
import { TextBuffer } from '../formats/text/text-buffer.js';
import type { Reporter } from '../io/reporter.js';
import { noSharedContig } from '../table/clip.js';
import { Overlaps, type SpanIndex } from '../table/span-index.js';

/** An overlap counts only if it meets both limits. */
export interface MinOverlap {
  readonly bases: number;
  /** A share of the row's length. */
  readonly fraction: number;
}

/**
 * Adds some columns to each row. An owner is the number of what a span in `index` belongs to, such as one gene's
 * promoter.
 */
export interface Annotator {
  readonly columns: readonly string[];
  readonly index: SpanIndex;
  readonly ownerCount: number;
  /** Each file that the spans came from, with its contigs. */
  readonly sources: readonly { readonly file: string; readonly contigs: ReadonlySet<string> }[];
  /** Writes the cells of one row, each after a tab. Overlaps below `least` bases do not count. */
  write(out: TextBuffer, overlaps: Overlaps, least: number, row: RowSpans): void;
}

export async function* annotateRows(
  table: Delimited,
  annotators: readonly Annotator[],
  { bases, fraction }: MinOverlap,
  report: Reporter,
): AsyncGenerator<Uint8Array> {
  const place = new RowSpans(table, report);
  const found = annotators.map(({ ownerCount }) => new Overlaps(ownerCount));
  const contigs = new Set<string>();
  let chrom: string | undefined;
  let trees: ReturnType<SpanIndex['on']>[] = [];
  const out = new TextBuffer();
  for await (const rows of table.blocks) {
    const lines = rows.row;
    const keepComment = (): TextBuffer => out.bytes(lines.bytes, lines.lineStart, lines.lineEnd).newline();
    while (rows.nextRow(keepComment)) {
      place.read(lines);
      const { start, end } = place;
      if (place.chrom !== chrom) {
        contigs.add((chrom = place.chrom));
        trees = annotators.map(({ index }) => index.on(place.chrom));
      }
      if (end === start) report.warn(`${lines.file}: rows of no length overlap nothing; BED is 0-based and half-open`);
      // The allowance is for fractions that doubles cannot hold: 0.07 of 100 is 7.
      const least = Math.max(bases, fraction * (end - start) - 1e-6);
      rows.copyTo(out);
      for (let which = 0; which < annotators.length; which++) {
        found[which].find(trees[which], start, end);
        annotators[which].write(out, found[which], least, place);
      }
      out.newline();
      if (out.isFull) yield out.take();
    }
  }
  yield out.take();
  for (const source of annotators.flatMap(({ sources }) => sources)) {
    if (contigs.size > 0 && source.contigs.size > 0 && ![...contigs].some((chrom) => source.contigs.has(chrom)))
      report.warn(noSharedContig(source.file, [...source.contigs].sort(), contigs));
  }
}
