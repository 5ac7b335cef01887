import type { ValueTable } from '../../formats/site-table/values.js';
import { InputError } from '../../io/errors.js';
import {
  countColumns,
  fieldOffsets,
  mapBatches,
  samplesOf,
  type Header,
  type Table,
  withMeta,
} from '../../table/header.js';

export const STATISTICS = ['sum', 'mean', 'count', 'covered', 'frac'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** A ratio of two numbers of a row. Each is an offset among its counts, or one of these. */
const SITES = -1;
const ONE = -2;

interface Ratio {
  readonly name: string;
  readonly numerator: number;
  readonly denominator: number;
}

function ratiosOf(header: Header, statistic: Exclude<Statistic, 'sum'>): Ratio[] {
  if (statistic === 'mean') {
    return countColumns(header).map(({ sample, field }, offset) => ({
      name: `${sample}_${field}_mean`,
      numerator: offset,
      denominator: SITES,
    }));
  }
  const samples = samplesOf(header);
  if (statistic === 'count')
    return samples.map((sample) => ({ name: `${sample}_count`, numerator: SITES, denominator: ONE }));
  const [mod, valid] = [fieldOffsets(header, 'mod'), fieldOffsets(header, 'valid')];
  if (statistic === 'covered')
    return samples.map((sample, index) => ({ name: `${sample}_covered`, numerator: valid[index], denominator: ONE }));
  return samples.map((sample, index) => ({ name: `${sample}_frac`, numerator: mod[index], denominator: valid[index] }));
}

/** Makes each `valid` 1 or 0, so that its total is the number of sites covered. The statistic `covered` needs this first. */
export function markCovered(sites: Table): Table {
  if (sites.header.rows !== 'sites')
    throw new InputError(
      'the rows are totals, which do not say how many sites were covered; give the sites themselves',
    );
  const valids = fieldOffsets(sites.header, 'valid');
  return mapBatches(sites, (batch) => {
    const counts = Float64Array.from(batch.counts);
    for (let first = 0; first < batch.length * batch.width; first += batch.width)
      for (const offset of valids) counts[first + offset] = Math.sign(counts[first + offset]);
    return { ...batch, counts };
  });
}

/** modality's `get`, from a table of totals. */
export function regionStatistic(totals: Table, statistic: Exclude<Statistic, 'sum'>): ValueTable {
  const ratios = ratiosOf(totals.header, statistic);
  const table = mapBatches(
    totals,
    (batch) => {
      const term = (row: number, offset: number): number =>
        offset === ONE ? 1 : offset === SITES ? batch.sites[row] : batch.counts[row * batch.width + offset];
      const counts = new Float64Array(batch.length * ratios.length);
      for (let row = 0, at = 0; row < batch.length; row++) {
        for (const { numerator, denominator } of ratios) counts[at++] = term(row, numerator) / term(row, denominator);
      }
      return { ...batch, width: ratios.length, counts };
    },
    withMeta(totals.header, 'stat', statistic),
  );
  return { ...table, valueColumns: ratios.map(({ name }) => name) };
}
