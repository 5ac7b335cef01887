// One pass over DMR results, keeping for each family its totals, its strongest rows, and where the others lie.
import { UNTESTED } from '../../formats/dmr/columns.js';
import { DmrResults, type Family } from '../../formats/dmr/results.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { InputError } from '../../io/errors.js';
import { NumberSpool } from '../../io/number-spool.js';
import type { Reporter } from '../../io/reporter.js';
import { Strongest } from '../strongest.js';
import { type Bin, countInBins } from './bins.js';

// These bound the size of a report. The families share the points.
const MOST_FAMILIES = 200;
const POINTS = { each: 5000, all: 15_000 };
const MOST_ANNOTATIONS = 256;
const LONGEST_LABEL = 120;

export const HISTOGRAM_BINS = 20;
export const USUAL_THRESHOLD = 0.05;
export const OTHER = 'other';
const SMALLEST_P = 1e-300;

export const minusLog10 = (significance: number): number => 0 - Math.log10(Math.max(significance, SMALLEST_P));

export interface Filters {
  readonly filterQvalue?: number | undefined;
  readonly filterModDifference?: number | undefined;
}

export interface Hit {
  readonly chrom: string;
  readonly start: number;
  readonly end: number;
  readonly label: string;
  readonly annotation: string;
  readonly difference: number;
  readonly p: number;
  /** The q-value, or the p-value of a table that has none. */
  readonly significance: number;
}

/** What a report shows of one family. */
export class Findings {
  tested = 0;
  passing = 0;
  // These four are totals over the rows that pass the filters.
  higher = 0;
  lower = 0;
  sites = 0;
  coverage = 0;
  readonly hits: Strongest<Hit>;
  /** The rows that pass but are not among the hits. */
  bins: readonly Bin[] = [];
  /** The p-values of all rows tested, by annotation. */
  readonly histograms = new Map<string, Float64Array>();

  constructor(
    readonly family: Family,
    readonly hasQValues: boolean,
    readonly addToBins: (difference: number, significance: number) => void,
  ) {
    this.hits = new Strongest<Hit>(
      POINTS.each,
      ({ p }) => -p,
      ({ difference, significance }) => {
        addToBins(difference, significance);
      },
    );
  }

  countPValue(p: number, annotation: string): void {
    let histogram = this.histograms.get(annotation);
    if (!histogram) {
      const key = this.histograms.size < MOST_ANNOTATIONS ? annotation : OTHER;
      histogram = this.histograms.get(key) ?? new Float64Array(HISTOGRAM_BINS);
      this.histograms.set(key, histogram);
    }
    histogram[Math.min(HISTOGRAM_BINS - 1, Math.floor(p * HISTOGRAM_BINS))]++;
    this.tested++;
  }
}

export async function collectFindings(
  paths: readonly string[],
  filters: Filters,
  report: Reporter,
): Promise<Findings[]> {
  const byKey = new Map<string, Findings>();
  const binned = new NumberSpool(3);

  function findingsOf(family: Family, { fields, file }: DmrResults): Findings {
    const known = byKey.get(family.key);
    if (known && known.hasQValues !== fields.q >= 0)
      throw new InputError('only some of the inputs have q-values; give them all to one bh-adjust', { file });
    if (known) return known;
    const id = byKey.size;
    if (id === MOST_FAMILIES)
      throw new InputError(`more than ${MOST_FAMILIES} contrasts and codes are too many for a report; pick some`);
    const findings = new Findings(family, fields.q >= 0, (x, y) => binned.push(id).push(x).push(minusLog10(y)));
    byKey.set(family.key, findings);
    for (const { hits } of byKey.values()) hits.quota = Math.min(POINTS.each, Math.floor(POINTS.all / byKey.size));
    return findings;
  }

  for (const path of paths)
    await DmrResults.read(path, report, (results) => rowVisitor(results, filters, findingsOf, report));
  const all = [...byKey.values()];
  for (const { hits } of all) hits.best();
  countInBins(binned, all.length).forEach((bins, id) => (all[id].bins = bins));
  binned.close();
  return all;
}

function rowVisitor(
  results: DmrResults,
  { filterQvalue, filterModDifference = 0 }: Filters,
  findingsOf: (family: Family, results: DmrResults) => Findings,
  report: Reporter,
): (row: LineReader) => void {
  const { fields, file } = results;
  if (fields.p < 0) throw new InputError('has no p-values; give the output of dmr-test and bh-adjust', { file });
  if (fields.q < 0 && filterQvalue !== undefined)
    throw new InputError('has no q-values for --filter-qvalue; pipe it through bh-adjust', { file });
  if (fields.q < 0) report.warn(`${file}: has no q-values, so p-values are drawn; bh-adjust adds them`);
  const annotations = new FieldCache((text) => (text === '' || text === '.' ? 'none' : text.slice(0, LONGEST_LABEL)));
  const [highest, threshold] = [filterQvalue ?? 1, filterQvalue ?? USUAL_THRESHOLD];

  return (row) => {
    const findings = findingsOf(results.familyOf(row), results);
    const difference = results.difference(row);
    const p = results.pValue(row);
    const significance = fields.q < 0 ? p : results.qValue(row);
    report.saw(UNTESTED.of);
    if (Number.isNaN(difference + p + significance)) {
      report.skip(UNTESTED);
      return;
    }
    const annotation = fields.annotation < 0 ? '' : annotations.get(row, fields.annotation);
    findings.countPValue(p, annotation);
    if (significance > highest || Math.abs(difference) < filterModDifference) return;

    findings.passing++;
    findings.sites += results.sites(row);
    findings.coverage += results.coverage(row);
    if (significance <= threshold && difference > 0) findings.higher++;
    if (significance <= threshold && difference < 0) findings.lower++;
    if (-p <= findings.hits.floor) {
      findings.addToBins(difference, significance);
      return;
    }
    const label = fields.label < 0 ? '' : row.text(fields.label).slice(0, LONGEST_LABEL);
    const [start, end] = [row.position(1), row.position(2)];
    findings.hits.add({ chrom: row.text(0), start, end, label, annotation, difference, p, significance });
  };
}
