import { type Histograms, LEVEL_BINS, type NameSummary, type QcTable } from '../formats/any-table/qc-table.js';
import { InputError, listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { DEPTH_BINS, depthBin } from '../stats/depth-bins.js';
import { PairSums } from '../stats/pair-sums.js';
import { principalComponents } from '../stats/principal-components.js';
import type { Batch } from '../table/batch.js';
import { fieldOffsets, type Meta, requireSamples, type Table } from '../table/header.js';
import { compareNames } from '../table/names.js';

// Time and memory grow with the square of the one and in step with the other.
const MOST_SAMPLES = 2000;
const MOST_NAMES = 64;

export interface QcOptions {
  /** The fewest valid calls with which a sample covers a row. */
  readonly minValid: number;
  readonly components: number;
  readonly report: Reporter;
}

/** One pass over a table of sites or regions. */
export async function sampleQc({ header, batches }: Table, options: QcOptions): Promise<QcTable> {
  const samples = requireSamples(header);
  if (samples.length > MOST_SAMPLES)
    throw new InputError(`${samples.length} samples are more than the limit of ${MOST_SAMPLES}; use --sample-ids`);
  const layout = {
    mod: fieldOffsets(header, 'mod'),
    valid: fieldOffsets(header, 'valid'),
    areTotals: header.rows === 'regions',
    minValid: options.minValid,
  };

  const byName = new Map<string, Totals>();
  function totalsOf(name: string): Totals {
    const totals = byName.get(name) ?? new Totals(layout);
    if (byName.set(name, totals).size <= MOST_NAMES) return totals;
    throw new InputError(`more than ${MOST_NAMES} different names; column 4 should hold modification codes`);
  }
  for await (const batch of batches) {
    const known: (Totals | undefined)[] = [];
    for (let row = 0; row < batch.length; row++) {
      const name = batch.name[row];
      (known[name] ??= totalsOf(batch.names[name])).add(batch, row);
    }
  }

  const summaries: NameSummary[] = [];
  for (const name of [...byName.keys()].sort(compareNames)) {
    summaries.push(await totalsOf(name).summarise(name, samples, options));
  }
  if (summaries.length === 0) options.report.warn('the table has no rows');
  const meta: Meta[] = [['rows', header.rows], ['min_valid', String(options.minValid)], ...header.meta];
  return { meta, samples, summaries };
}

interface Layout {
  readonly mod: readonly number[];
  readonly valid: readonly number[];
  readonly areTotals: boolean;
  readonly minValid: number;
}

/** The sums for one name. */
class Totals {
  private sites = 0;
  private rows = 0;
  /** The histograms of one sample after another. */
  private readonly depths: Float64Array;
  private readonly levels: Float64Array;
  private readonly covered: Float64Array;
  private readonly mod: Float64Array;
  private readonly valid: Float64Array;
  private readonly fractions: Float64Array;
  private readonly pairs: PairSums;

  constructor(private readonly layout: Layout) {
    const size = layout.mod.length;
    [this.covered, this.mod, this.valid, this.fractions] = Array.from({ length: 4 }, () => new Float64Array(size));
    this.depths = new Float64Array(size * DEPTH_BINS);
    this.levels = new Float64Array(size * LEVEL_BINS);
    this.pairs = new PairSums(size);
  }

  add({ counts, width, sites: siteCounts }: Batch, row: number): void {
    const { covered, mod, valid, fractions, depths, levels, layout } = this;
    const sites = siteCounts[row];
    // A run of sites counts once for each, and a region once in all.
    const weight = layout.areTotals ? 1 : sites;
    for (let sample = 0; sample < fractions.length; sample++) {
      const modified = counts[row * width + layout.mod[sample]];
      const calls = counts[row * width + layout.valid[sample]];
      mod[sample] += weight * modified;
      valid[sample] += weight * calls;
      const fraction = (fractions[sample] = calls >= layout.minValid ? modified / calls : NaN);
      if (Number.isNaN(fraction)) continue;
      covered[sample] += sites;
      depths[sample * DEPTH_BINS + depthBin(layout.areTotals ? calls / sites : calls)] += weight;
      levels[sample * LEVEL_BINS + Math.min(LEVEL_BINS - 1, (LEVEL_BINS * fraction) | 0)] += weight;
    }
    this.sites += sites;
    this.rows += weight;
    this.pairs.add(fractions, weight);
  }

  async summarise(name: string, samples: readonly string[], { components, report }: QcOptions): Promise<NameSummary> {
    const { sites, covered, mod, valid, pairs } = this;
    const uncovered = samples.filter((_, index) => covered[index] === 0);
    if (uncovered.length > 0) report.warn(`no site of ${name} is covered in ${listSome(uncovered)}`);
    const correlations = pairs.correlations();
    return {
      name,
      sites,
      rows: this.rows,
      samples: samples.map((sample, index) => ({
        sample,
        coveredSites: covered[index],
        meanCoverage: valid[index] / sites,
        meanMod: mod[index] / valid[index],
        correlations: correlations[index],
        histograms: this.histogramsOf(index),
      })),
      // A sample with no data would sit at the origin, as if it were the most typical of all.
      components: (await principalComponents(pairs.gram(), components)).map(({ explained, scores }) => ({
        explained,
        scores: scores.map((score, index) => (covered[index] > 0 ? score : NaN)),
      })),
    };
  }

  private histogramsOf(sample: number): Histograms {
    const depth = [...this.depths.subarray(sample * DEPTH_BINS, (sample + 1) * DEPTH_BINS)];
    const level = [...this.levels.subarray(sample * LEVEL_BINS, (sample + 1) * LEVEL_BINS)];
    return { depth: depth.slice(0, depth.findLastIndex((count) => count > 0) + 1), level };
  }
}
