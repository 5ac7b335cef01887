// Reduces a table of samples to the calls that dmr-score compares.
import { InputError } from '../../io/errors.js';
import { skipOutOf } from '../../io/reporter.js';
import { callsByCode, singleSites } from '../../sites/calls-by-code.js';
import { type Batch, type Batches, NO_STRAND, PLUS } from '../../table/batch.js';
import { columnName, fieldOffsets, mapBatches, type Table } from '../../table/header.js';
import { moveRows } from '../../table/order.js';
import { applyRowRules, baseOfName, type RowRules } from './row-rules.js';

/** Each sample has these counts in a row of calls. `total` is `valid` in a site's first row and 0 in its others, so it adds across codes. */
const CALL_FIELDS = ['mod', 'valid', 'total'];
export const [MOD, VALID, TOTAL] = CALL_FIELDS.keys();
export const CALL_WIDTH = CALL_FIELDS.length;

export interface CallOptions extends RowRules {
  readonly leastValid: number;
  /** Put rows that have no strand on the plus strand. */
  readonly forceStrand: boolean;
}

/** The row after the last one of the site that starts at `row`. */
export function endOfSite({ start, strand, length }: Batch, row: number): number {
  let end = row + 1;
  while (end < length && start[end] === start[row] && strand[end] === strand[row]) end++;
  return end;
}

export function usableCalls(table: Table, samples: readonly string[], options: CallOptions): Table {
  const { leastValid, report } = options;
  const { header, batches } = applyRowRules(
    singleSites(table, 'leave out bed-window, and give -w or --regions-bed here'),
    options,
  );
  const placed = moveRows(batches, 0, (batch) => (options.forceStrand ? withStrands(batch) : batch));
  const checked = { header, batches: warnOfUnlistedCodes({ header, batches: placed }, samples, options) };
  const calls = callsByCode(checked, { samples, leastValid, coverageFlag: '--min-valid-coverage', report });
  const columns = samples.flatMap((sample) => CALL_FIELDS.map((field) => columnName({ sample, field })));
  return mapBatches(calls, (batch) => withTotals(batch, samples, options), { ...header, columns });
}

function withStrands(batch: Batch): Batch {
  if (!batch.strand.includes(NO_STRAND)) return batch;
  const strand = batch.strand.slice();
  for (let row = 0; row < strand.length; row++) if (strand[row] === NO_STRAND) strand[row] = PLUS;
  return { ...batch, strand };
}

const baseIds = ({ names }: Batch, rules: RowRules): number[] =>
  names.map((name) => 'ACGT'.indexOf(baseOfName(name, rules) ?? 'A'));

/** Takes each site's coverage once for each base, and leaves out a sample's site if its rows contradict each other. */
function withTotals(batch: Batch, samples: readonly string[], options: CallOptions): Batch {
  const { name, counts: source, length } = batch;
  const bases = baseIds(batch, options);
  const sampleCount = samples.length;
  const width = CALL_WIDTH * sampleCount;
  const counts = new Float64Array(length * width);
  const coverage = new Float64Array(4);
  const modified = new Float64Array(4);
  const [covered, dropped] = [new Uint32Array(sampleCount), new Uint32Array(sampleCount)];

  for (let first = 0, end: number; first < length; first = end) {
    end = endOfSite(batch, first);
    for (let sample = 0; sample < sampleCount; sample++) {
      let basesSeen = 0;
      let isConsistent = true;
      for (let row = first; row < end; row++) {
        const mod = source[2 * (row * sampleCount + sample)];
        const valid = source[2 * (row * sampleCount + sample) + 1];
        if (valid === 0) continue;
        if (!Number.isInteger(mod) || !Number.isInteger(valid)) throw notWhole(batch, row);
        const at = row * width + CALL_WIDTH * sample;
        const base = bases[name[row]];
        counts[at + MOD] = mod;
        counts[at + VALID] = valid;
        if (basesSeen & (1 << base)) {
          isConsistent &&= valid === coverage[base] && (modified[base] += mod) <= valid;
        } else {
          basesSeen |= 1 << base;
          counts[at + TOTAL] = coverage[base] = valid;
          modified[base] = mod;
        }
      }
      if (basesSeen !== 0) covered[sample]++;
      if (isConsistent) continue;
      for (let at = first * width + CALL_WIDTH * sample; at < end * width; at += width)
        counts.fill(0, at, at + CALL_WIDTH);
      dropped[sample]++;
    }
  }
  samples.forEach((sample, index) => {
    const of = `sites of ${sample}`;
    const what = `${of} whose rows disagree on coverage, or hold more calls than that`;
    skipOutOf(
      options.report,
      { of, what, remedy: 'score one code with --single-code' },
      dropped[index],
      covered[index],
    );
  });
  return { ...batch, width, counts };
}

const notWhole = ({ chrom, start }: Batch, row: number): InputError =>
  new InputError(`the counts at ${chrom}:${start[row]} are not whole numbers; give counts of reads`);

/** Passes rows on, and warns if a site's canonical and modified calls fall short of its coverage. */
async function* warnOfUnlistedCodes({ header, batches }: Table, samples: readonly string[], rules: RowRules): Batches {
  const known = samples.filter((sample) => header.columns.includes(columnName({ sample, field: 'canonical' })));
  const [mods, valids, canonicals] = ['mod', 'valid', 'canonical'].map((field) => fieldOffsets(header, field, known));

  function firstShortfall(batch: Batch): string | undefined {
    const { counts, width, length } = batch;
    for (let first = 0, end: number; first < length; first = end) {
      end = endOfSite(batch, first);
      for (let sample = 0; sample < known.length; sample++) {
        let listed = 0;
        let notCanonical = 0;
        for (let at = first * width; at < end * width; at += width) {
          listed += counts[at + mods[sample]];
          notCanonical = Math.max(notCanonical, counts[at + valids[sample]] - counts[at + canonicals[sample]]);
        }
        if (listed < notCanonical) return `${batch.chrom}:${batch.start[first]} of ${known[sample]}`;
      }
    }
    return undefined;
  }

  let isWatching = known.length > 0 && rules.singleCode === undefined;
  for await (const batch of batches) {
    const place = isWatching ? firstShortfall(batch) : undefined;
    if (place !== undefined) {
      rules.report.warn(
        `some calls, first at ${place}, are of codes that have no usable row; they count as unmodified`,
      );
      isWatching = false;
    }
    yield batch;
  }
}
