// One pass over the table that `bed-window --stat frac` or `--stat mean` writes.
import { type Delimited, readDelimited } from '../../formats/any-table/delimited.js';
import { parseMetaLines } from '../../formats/site-table/preamble.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { InputError, listSome } from '../../io/errors.js';
import { NumberSpool } from '../../io/number-spool.js';
import type { Reporter } from '../../io/reporter.js';
import { type Distribution, distributionOf } from '../../stats/distribution.js';
import { PairSums } from '../../stats/pair-sums.js';
import { FIXED_COLUMNS } from '../../table/header.js';
import { compareNames } from '../../table/names.js';
import { locus } from '../parts.js';
import { rowNamer } from '../row-names.js';
import { Strongest } from '../strongest.js';

export const MOST_HEATMAP_REGIONS = 200;
const MOST_SAMPLES = 1000;
const MOST_NAMES = 64;

export interface RegionRow {
  readonly label: string;
  readonly values: readonly number[];
  readonly variance: number;
}

export interface RegionSummary {
  readonly name: string;
  readonly regions: number;
  /** The distribution of each sample's values, or undefined if it has none. */
  readonly distributions: readonly (Distribution | undefined)[];
  readonly correlations: readonly (readonly number[])[];
  /** The regions whose values vary most between samples. */
  readonly variable: readonly RegionRow[];
}

export interface RegionValues {
  readonly statistic: 'frac' | 'mean';
  readonly samples: readonly string[];
  readonly summaries: readonly RegionSummary[];
}

/** The statistic's columns follow the fixed ones. A regions file's own columns, whatever their names, come after. */
function valueColumns({ columns, preamble, file }: Delimited, field: string) {
  const added = FIXED_COLUMNS.every((name, index) => columns[index] === name)
    ? columns.slice(FIXED_COLUMNS.length)
    : [];
  const stated = new Map(parseMetaLines(preamble)).get('stat');
  const statistic = (['frac', 'mean'] as const).find(
    (name) => added.at(0)?.endsWith(`_${stated ?? name}`) && (stated ?? name) === name,
  );
  if (!statistic) throw new InputError('is not the output of bed-window --stat frac or --stat mean', { file });
  const end = added.findIndex((column) => !column.endsWith(`_${statistic}`));
  const all = end < 0 ? added : added.slice(0, end);
  const suffix = statistic === 'frac' ? '_frac' : `_${field}_mean`;
  const chosen = all.filter((column) => column.endsWith(suffix));
  if (chosen.length === 0) throw new InputError(`has no column ending in ${suffix}, only ${listSome(all)}`, { file });
  if (chosen.length > MOST_SAMPLES) throw new InputError(`more than ${MOST_SAMPLES} samples cannot be drawn`, { file });
  const samples = chosen.map((column) => column.slice(0, -suffix.length));
  return { statistic, samples, fields: chosen.map((column) => columns.indexOf(column)) };
}

export async function collectRegions(paths: readonly string[], field: string, report: Reporter): Promise<RegionValues> {
  const table = await readDelimited(paths, report);
  const { statistic, samples, fields } = valueColumns(table, field);
  const labelOf = rowNamer(table.columns);
  const byName = new Map<string, Collector>();
  const collectors = new FieldCache((name) => {
    const collector = byName.get(name) ?? new Collector(fields, labelOf);
    if (byName.set(name, collector).size <= MOST_NAMES) return collector;
    throw new InputError(`more than ${MOST_NAMES} different names; column 4 should hold modification codes`);
  });
  for await (const rows of table.blocks) while (rows.nextRow()) collectors.get(rows.row, 3).add(rows.row);
  const named = [...byName].sort((a, b) => compareNames(a[0], b[0]));
  return { statistic, samples, summaries: named.map(([name, collector]) => collector.summarise(name)) };
}

class Collector {
  private regions = 0;
  private readonly values: Float64Array;
  private readonly pairs: PairSums;
  private readonly columns: NumberSpool;
  private readonly variable = new Strongest<RegionRow>(MOST_HEATMAP_REGIONS, ({ variance }) => variance);

  constructor(
    private readonly fields: readonly number[],
    private readonly nameOf: (row: LineReader) => string,
  ) {
    this.values = new Float64Array(fields.length);
    this.pairs = new PairSums(fields.length);
    this.columns = new NumberSpool(fields.length);
  }

  add(row: LineReader): void {
    const { values, fields } = this;
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let sample = 0; sample < fields.length; sample++) {
      const value = (values[sample] = row.toNumber(fields[sample]));
      this.columns.push(value);
      if (Number.isNaN(value)) {
        if (row.text(fields[sample]) !== 'NA') row.failField(fields[sample], 'a number or NA');
      } else {
        count++;
        sum += value;
        squares += value * value;
      }
    }
    this.regions++;
    this.pairs.add(values);
    // As in the clustering, a missing value stands at the mean, so that thin coverage does not pass for variation.
    const variance = (squares - (sum * sum) / count) / fields.length;
    if (variance > this.variable.floor) this.variable.add({ label: this.labelOf(row), values: [...values], variance });
  }

  summarise(name: string): RegionSummary {
    const distributions = this.fields.map((_, sample) =>
      distributionOf((visit) => {
        for (const [values] of this.columns.blocks(sample, sample + 1))
          for (const value of values) if (!Number.isNaN(value)) visit(value);
      }),
    );
    this.columns.close();
    const { regions, pairs, variable } = this;
    return { name, regions, distributions, correlations: pairs.correlations(), variable: variable.best() };
  }

  private labelOf(row: LineReader): string {
    const place = locus(row.text(0), row.position(1), row.position(2)) + (row.text(5) === '.' ? '' : ` ${row.text(5)}`);
    const name = this.nameOf(row);
    return name === '' ? place : `${name} (${place})`;
  }
}
