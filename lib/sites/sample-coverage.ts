// The stages of site-filter that judge each sample's coverage at a site by itself.
import { matchSamples, type SampleSheet } from '../formats/side-files/sample-sheet.js';
import { InputError, listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { BatchSpool } from '../table/batch-spool.js';
import type { Batch, Batches } from '../table/batch.js';
import { countColumns, fieldOffsets, type Header, requireSamples, type Table } from '../table/header.js';
import { keepRows } from './filter.js';

export interface CoverageLimits {
  readonly least?: number;
  readonly most?: number;
  /** Each sample's own limit, as a percentile of its coverage over the sites that it covers. */
  readonly percentile?: number;
}

/** In a row of totals, coverage is per site. */
function coverageOf({ rows }: Header, { counts, width, sites }: Batch, row: number, valid: number): number {
  return counts[row * width + valid] / (rows === 'regions' ? Math.max(1, sites[row]) : 1);
}

/** Sets a sample's counts to 0 wherever its coverage is outside the limits. A percentile needs the whole table first. */
export async function blankByCoverage(table: Table, limits: CoverageLimits, report: Reporter): Promise<Table> {
  const { header } = table;
  const { least = 0, most = Infinity, percentile } = limits;
  const samples = requireSamples(header);
  const valids = fieldOffsets(header, 'valid');
  const offsets = new Map(samples.map((sample) => [sample, new Array<number>()]));
  countColumns(header).forEach(({ sample }, offset) => offsets.get(sample)?.push(offset));
  const fields = [...offsets.values()];

  const own = percentile === undefined ? undefined : await percentilesOf(table, valids, percentile);
  if (own) {
    const listed = samples.map((sample, index) => `${sample} ${Number(own.values[index].toPrecision(6))}`);
    report.note(`percentile ${percentile ?? ''} of coverage: ${listSome(listed, 20)}`);
  }
  const caps = samples.map((_, sample) => Math.min(most, own?.values[sample] ?? Infinity));

  async function* batches(): Batches {
    let [shallow, deep] = [0, 0];
    for await (const batch of own?.spool.drain() ?? table.batches) {
      const counts = batch.counts.slice();
      for (let row = 0; row < batch.length; row++) {
        for (let sample = 0; sample < valids.length; sample++) {
          const coverage = coverageOf(header, batch, row, valids[sample]);
          if (coverage === 0 || (coverage >= least && coverage <= caps[sample])) continue;
          if (coverage < least) shallow++;
          else deep++;
          for (const offset of fields[sample]) counts[row * batch.width + offset] = 0;
        }
      }
      yield { ...batch, counts };
    }
    report.skip(`counts of single samples with a coverage below ${least}`, shallow);
    report.skip('counts of single samples with a coverage above their limit', deep);
  }
  return { header, batches: batches() };
}

async function percentilesOf(
  { header, batches }: Table,
  valids: readonly number[],
  percentile: number,
): Promise<{ values: number[]; spool: BatchSpool }> {
  const spool = new BatchSpool();
  const tallies = valids.map(() => new Map<number, number>());
  for await (const batch of batches) {
    spool.append(batch);
    tallies.forEach((tally, sample) => {
      for (let row = 0; row < batch.length; row++) {
        const coverage = coverageOf(header, batch, row, valids[sample]);
        if (coverage > 0)
          tally.set(coverage, (tally.get(coverage) ?? 0) + (header.rows === 'sites' ? batch.sites[row] : 1));
      }
    });
  }
  return { values: tallies.map((tally) => percentileOf(tally, percentile)), spool };
}

/** The greatest value that is not above the interpolated percentile of R and NumPy, so the same values exceed both. */
function percentileOf(tally: ReadonlyMap<number, number>, percentile: number): number {
  const total = [...tally.values()].reduce((sum, count) => sum + count, 0);
  // The allowance is for percentiles that doubles cannot hold, such as 99.9.
  let rank = Math.floor(((total - 1) * percentile) / 100 + 1e-6);
  for (const value of Float64Array.from(tally.keys()).sort()) if ((rank -= tally.get(value) ?? 0) < 0) return value;
  return 0;
}

/** A number of samples, or all of them. */
export type SampleCount = number | 'all';

/** Keeps the rows at which enough samples have coverage. */
export function keepCovered(table: Table, least: SampleCount, report: Reporter): Table {
  return keepCoveredIn(table, new Map([['the table', requireSamples(table.header)]]), least, '', report);
}

/** Keeps the rows at which enough samples of every group have coverage. */
export function keepCoveredInGroups(
  table: Table,
  { samples, column }: { readonly samples: SampleSheet; readonly column: string },
  least: SampleCount,
  report: Reporter,
): Table {
  const { matched, unlisted } = matchSamples(samples, requireSamples(table.header), report);
  if (unlisted.length > 0)
    report.note(`samples that ${samples.sheet.file} does not list count for no group: ${listSome(unlisted)}`);
  const groups = new Map<string, string[]>();
  samples.sheet.values(column).forEach((label, row) => {
    const group = `the group ${quote(label)}`;
    groups.set(group, [...(groups.get(group) ?? []), matched[row]]);
  });
  return keepCoveredIn(table, groups, least, ' in a group', report);
}

function keepCoveredIn(
  table: Table,
  sets: ReadonlyMap<string, readonly string[]>,
  least: SampleCount,
  where: string,
  report: Reporter,
): Table {
  const needs = [...sets].map(([name, samples]) => {
    const needed = least === 'all' ? samples.length : least;
    if (needed > samples.length)
      throw new InputError(`${name} has ${samples.length} samples, so ${needed} can never be covered; ask for fewer`);
    return { needed, valids: fieldOffsets(table.header, 'valid', samples) };
  });
  const testFor = ({ counts, width }: Batch) => {
    return (row: number) => {
      for (const { needed, valids } of needs) {
        let covered = 0;
        for (const valid of valids) if (counts[row * width + valid] > 0) covered++;
        if (covered < needed) return false;
      }
      return true;
    };
  };
  const lacking = least === 1 ? 'no covered sample' : `fewer than ${least} samples covered`;
  return keepRows(table, testFor, `rows with ${lacking}${where}`, report);
}
