// modkit's 18-column bedMethyl, as written. It is read in sites/.
import { type Batch, type Batches, STRAND_SYMBOLS } from '../../table/batch.js';
import { BEDMETHYL_DETAILS } from '../site-formats/layouts.js';
import { formatBatches } from '../site-table/format.js';
import { DOT, NEWLINE, SPACE, TAB } from '../text/bytes.js';
import { putInteger, putPadded } from '../text/digits.js';
import { percentInHundredths } from '../text/numbers.js';
import type { TextBuffer } from '../text/text-buffer.js';

/** The counts that a batch needs in order to be written. */
export const BEDMETHYL_FIELDS = ['mod', 'valid', ...BEDMETHYL_DETAILS] as const;

export const BEDMETHYL_HEADER = `${[
  ...['chrom', 'chromStart', 'chromEnd', 'name', 'score', 'strand', 'thickStart', 'thickEnd', 'color'],
  ...['valid_coverage', 'percent_modified', 'count_modified'],
  ...BEDMETHYL_DETAILS.map((detail) => `count_${detail}`),
].join('\t')}\n`;

export interface BedMethylStyle {
  readonly header?: boolean;
  readonly newerModkit?: boolean;
  /** Spaces between columns 10 to 18, for browsers that expect ten columns. */
  readonly mixedDelim?: boolean;
  /** Column 10 counts the failed calls too, as bedRMod has it. */
  readonly isBedRMod?: boolean;
}

const FAIL = BEDMETHYL_FIELDS.indexOf('fail');

/** modkit marks its line of column names with a `#` in releases after 0.4.4. */
export function bedMethylHeader({ header, newerModkit }: BedMethylStyle): string {
  return header ? `${newerModkit ? '#' : ''}${BEDMETHYL_HEADER}` : '';
}

/** Writes the first nine columns, and a tab. */
export function writeBedMethylPlace(out: TextBuffer, batch: Batch, row: number, name: string, score: number): void {
  const start = batch.start[row];
  const end = batch.end[row];
  out.text(batch.chrom).tab().number(start).tab().number(end).tab().text(name).tab();
  out.number(score).tab().byte(STRAND_SYMBOLS.charCodeAt(batch.strand[row])).tab();
  out.number(start).tab().number(end).text('\t255,0,0\t');
}

export function writeBedMethylRows(
  out: TextBuffer,
  batch: Batch,
  { mixedDelim, isBedRMod = false }: BedMethylStyle,
): void {
  const gap = mixedDelim ? SPACE : TAB;
  const { counts, width } = batch;
  for (let row = writeUsualRows(out, batch, gap, isBedRMod), at = row * width; row < batch.length; row++, at += width) {
    const mod = counts[at];
    const valid = counts[at + 1];
    writeBedMethylPlace(out, batch, row, batch.names[batch.name[row]], valid);
    out.number(isBedRMod ? valid + counts[at + FAIL] : valid);
    out.byte(gap).percent(mod, valid).byte(gap).number(mod);
    for (let detail = 2; detail < BEDMETHYL_FIELDS.length; detail++) out.byte(gap).number(counts[at + detail]);
    out.newline();
  }
}

/** Text as little-endian words, to be stored four bytes at a time. */
interface Words {
  readonly words: Int32Array;
  readonly length: number;
}

function wordsOf(text: string): Words {
  const words = new Int32Array((Buffer.byteLength(text) + 3) >> 2);
  return { words, length: Buffer.from(words.buffer).write(text) };
}

function putWords(view: DataView, at: number, { words, length }: Words): number {
  for (let word = 0; word < words.length; word++) view.setInt32(at + 4 * word, words[word], true);
  return at + length;
}

function putField(view: DataView, at: number, separator: number, value: number): number {
  view.setUint8(at, separator);
  return putInteger(view, at + 1, value | 0);
}

const COLOUR = wordsOf('\t255,0,0');
const FEWEST_ROWS_WORTH_WORDS = 32;
/** Enough bytes for all of a row but its contig and name. */
const ROW_ROOM = 200;

/** A quicker way, for as long as rows have small whole numbers and some coverage. Returns how many it wrote. */
function writeUsualRows(out: TextBuffer, batch: Batch, gap: number, isBedRMod: boolean): number {
  const { length, counts, width, start, end, name, strand } = batch;
  if (length < FEWEST_ROWS_WORTH_WORDS + batch.names.length) return 0;
  const chrom = wordsOf(batch.chrom);
  const names = batch.names.map((text) => wordsOf(`\t${text}`));
  const longestName = names.reduce((most, words) => Math.max(most, words.length), 0);
  let row = 0;
  out.direct(length * (ROW_ROOM + chrom.length + longestName), (view, from) => {
    let at = from;
    let next = 0;
    for (let first = 0; next < length && end[next] < 2 ** 31 && areUsual(counts, first); next++, first += width) {
      const valid = counts[first + 1];
      const hundredths = percentInHundredths(counts[first], valid) | 0;
      at = putField(view, putField(view, putWords(view, at, chrom), TAB, start[next]), TAB, end[next]);
      at = putField(view, putWords(view, at, names[name[next]]), TAB, valid);
      view.setUint16(at, (TAB << 8) | STRAND_SYMBOLS.charCodeAt(strand[next]));
      at = putField(view, putField(view, at + 2, TAB, start[next]), TAB, end[next]);
      const coverage = isBedRMod ? valid + counts[first + FAIL] : valid;
      at = putField(view, putField(view, putWords(view, at, COLOUR), TAB, coverage), gap, (hundredths / 100) | 0);
      view.setUint8(at, DOT);
      at = putField(view, putPadded(view, at + 1, hundredths % 100, 2), gap, counts[first]);
      for (let detail = 2; detail < BEDMETHYL_FIELDS.length; detail++)
        at = putField(view, at, gap, counts[first + detail]);
      view.setUint8(at++, NEWLINE);
    }
    row = next;
    return at;
  });
  return row;
}

function areUsual(counts: Float64Array, first: number): boolean {
  for (let at = first; at < first + BEDMETHYL_FIELDS.length; at++)
    if ((counts[at] & 0x7fffffff) !== counts[at]) return false;
  return counts[first + 1] > 0 && counts[first] <= counts[first + 1];
}

export function formatBedMethyl(batches: Batches, style: BedMethylStyle): AsyncGenerator<Uint8Array> {
  return formatBatches(bedMethylHeader(style), batches, (out, batch) => {
    writeBedMethylRows(out, batch, style);
  });
}
