// modkit's 18-column bedMethyl, as written. It is read in sites/.
import { type Batch, type Batches, STRAND_SYMBOLS } from '../table/batch.js';
import { formatBatches } from './site-table/format.js';
import { BEDMETHYL_DETAILS } from './sites/layouts.js';
import { SPACE, TAB } from './text/bytes.js';
import type { TextBuffer } from './text/text-buffer.js';

/** The counts that a batch needs in order to be written. */
export const BEDMETHYL_FIELDS = ['mod', 'valid', ...BEDMETHYL_DETAILS] as const;

export const BEDMETHYL_HEADER = `${[
  ...['chrom', 'chromStart', 'chromEnd', 'name', 'score', 'strand', 'thickStart', 'thickEnd', 'color'],
  ...['valid_coverage', 'percent_modified', 'count_modified'],
  ...BEDMETHYL_DETAILS.map((detail) => `count_${detail}`),
].join('\t')}\n`;

export interface BedMethylStyle {
  readonly header?: boolean;
  /** Spaces between columns 10 to 18, for browsers that expect ten columns. */
  readonly mixedDelim?: boolean;
}

/** Writes the first nine columns, and a tab. */
export function writeBedMethylPlace(out: TextBuffer, batch: Batch, row: number, name: string, score: number): void {
  const start = batch.start[row];
  const end = batch.end[row];
  out.text(batch.chrom).tab().number(start).tab().number(end).tab().text(name).tab();
  out.number(score).tab().byte(STRAND_SYMBOLS.charCodeAt(batch.strand[row])).tab();
  out.number(start).tab().number(end).text('\t255,0,0\t');
}

export function writeBedMethylRows(out: TextBuffer, batch: Batch, { mixedDelim }: BedMethylStyle): void {
  const gap = mixedDelim ? SPACE : TAB;
  const { counts, width } = batch;
  for (let row = 0, at = 0; row < batch.length; row++, at += width) {
    const mod = counts[at];
    const valid = counts[at + 1];
    writeBedMethylPlace(out, batch, row, batch.names[batch.name[row]], valid);
    out.number(valid).byte(gap).percent(mod, valid).byte(gap).number(mod);
    for (let detail = 2; detail < BEDMETHYL_FIELDS.length; detail++) out.byte(gap).number(counts[at + detail]);
    out.newline();
  }
}

export function formatBedMethyl(batches: Batches, style: BedMethylStyle): AsyncGenerator<Uint8Array> {
  return formatBatches(style.header ? BEDMETHYL_HEADER : '', batches, (out, batch) => {
    writeBedMethylRows(out, batch, style);
  });
}
