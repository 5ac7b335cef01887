import { InputError, quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { parseDecimal } from '../text/numbers.js';
import { readBareRows } from './bare-rows.js';

/** Both ends are included. */
export interface Bounds {
  readonly min: number;
  readonly max: number;
}

/** A contig, its least depth and its greatest on each line. Of two lines for a contig, the last holds. */
export async function readThresholds(path: string, report: Reporter): Promise<Map<string, Bounds>> {
  const file = displayName(path);
  const layout = { holds: 'a contig, a least depth and a greatest depth', names: [/^(?!min|max)./i, /^min/i, /^max/i] };
  const rows = await readBareRows(path, layout, report);
  return new Map(
    rows.map(({ cells: [contig, ...cells], line }) => {
      const [min, max] = cells.map((cell) => {
        // Before three digits, a comma could mark thousands.
        const depth = /^inf(inity)?$/i.test(cell) ? Infinity : parseDecimal(cell.replace(/,(?=\d\d?$)/, '.'));
        if (depth >= 0) return depth;
        throw new InputError(`${quote(cell)} is not a depth; write a plain number such as 7.5, or inf`, { file, line });
      });
      if (min > max) throw new InputError(`the least depth, ${min}, is above the greatest, ${max}`, { file, line });
      return [contig, { min, max }];
    }),
  );
}
