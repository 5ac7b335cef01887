// The columns that regions, sites and segments share. Each function writes a tab before each column.
import { COLON, COMMA, DOT } from '../../formats/text/bytes.js';
import type { TextBuffer } from '../../formats/text/text-buffer.js';
import { codeOfKey } from '../../table/codes.js';
import type { CodeCounts } from './code-counts.js';

const Z_95 = 1.9599639845400538;

function writeByCode(out: TextBuffer, { keys, counts, size, total }: CodeCounts, asPercent: boolean): TextBuffer {
  out.tab();
  if (size === 0) return out.byte(DOT);
  for (let slot = 0; slot < size; slot++) {
    if (slot > 0) out.byte(COMMA);
    out.text(codeOfKey(keys[slot])).byte(COLON);
    if (asPercent) out.percent(counts[slot], total);
    else out.number(counts[slot]);
  }
  return out;
}

/** Writes the calls of each code, as in `h:12,m:45`. */
export function writeCounts(out: TextBuffer, codeCounts: CodeCounts): TextBuffer {
  return writeByCode(out, codeCounts, false);
}

/** Each side's percentages by code, then each side's fraction. */
export function writeShares(out: TextBuffer, a: CodeCounts, b: CodeCounts): TextBuffer {
  writeByCode(out, a, true);
  return writeByCode(out, b, true).tab().f32(a.fraction).tab().f32(b.fraction);
}

/** Columns 7 to 14 of a region or a site. */
export function writeCountColumns(out: TextBuffer, a: CodeCounts, b: CodeCounts): TextBuffer {
  writeCounts(out, a).tab().number(a.total);
  writeCounts(out, b).tab().number(b.total);
  return writeShares(out, a, b);
}

export interface EffectColumns {
  /** Whether to write Cohen's h at all. */
  readonly cohenH: boolean;
  /** The least that the lower end of its interval is given as. */
  readonly leastBound: number;
}

/** Cohen's h, and a 95% interval for its absolute value. */
export function writeCohenH(out: TextBuffer, a: CodeCounts, b: CodeCounts, { leastBound }: EffectColumns): TextBuffer {
  const h = 2 * (Math.asin(Math.sqrt(a.fraction)) - Math.asin(Math.sqrt(b.fraction)));
  const margin = Z_95 * Math.sqrt(1 / a.total + 1 / b.total);
  const size = Math.abs(h);
  return out.tab().f64(h).tab().f64(Math.max(leastBound, size - margin)).tab().f64(size + margin); // prettier-ignore
}
