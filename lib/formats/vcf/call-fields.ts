// The depth and the quality of a call, which each caller keeps under keys of its own.
import { COLON, DOT } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { decimalAt } from '../text/numbers.js';
import { FORMAT } from './header.js';

/** Keys are tried in order. DeepVariant's blocks have only `MIN_DP`; GATK writes `RGQ`, and Strelka `GQX`. */
const DEPTH_KEYS = ['DP', 'MIN_DP'];
const QUALITY_KEYS = ['GQ', 'RGQ', 'GQX'];

export const MISSING = -1;

/** The places in a call of those keys that FORMAT has, in order of preference. */
export interface CallLayout {
  readonly depth: readonly number[];
  readonly quality: readonly number[];
  readonly leastDepth: readonly number[];
}

const layouts = new FieldCache((format): CallLayout => {
  const keys = format.split(':');
  const placesOf = (wanted: string[]): number[] => wanted.map((key) => keys.indexOf(key)).filter((place) => place >= 0);
  return { depth: placesOf(DEPTH_KEYS), quality: placesOf(QUALITY_KEYS), leastDepth: placesOf(['MIN_DP']) };
});

export function callLayout(lines: LineReader): CallLayout {
  return layouts.get(lines, FORMAT);
}

/** The first value that a sample's field has in `places`: `MISSING` if none, and NaN if it is no number of 0 or more. */
export function callNumber(lines: LineReader, field: number, places: readonly number[]): number {
  const { bytes } = lines;
  const end = lines.endOf(field);
  for (let choice = 0; choice < places.length; choice++) {
    let from = lines.startOf(field);
    for (let passed = 0; passed < places[choice] && from < end; from++) if (bytes[from] === COLON) passed++;
    let to = from;
    while (to < end && bytes[to] !== COLON) to++;
    if (to === from || (to === from + 1 && bytes[from] === DOT)) continue;
    const value = decimalAt(bytes, from, to);
    return value >= 0 ? value : NaN;
  }
  return MISSING;
}
