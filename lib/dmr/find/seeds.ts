// Seeds are the windows that pass the moderated test. Each size of window has variances of its own, learned here too.
import { SharedStream } from '../../io/threads/shared-stream.js';
import { NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Contrast } from '../testing/contrast.js';
import { FractionFit } from '../testing/effects.js';
import { learnVariances, type Variances } from '../testing/moderated/learn.js';
import { ModeratedTest } from '../testing/moderated/moderated-test.js';
import { strideOf, TrainingRows } from '../testing/moderated/training-rows.js';
import { boundedPValue, Observations } from '../testing/observations.js';
import { chainsOf, type Chains, type SiteReader, type Stretch } from './site-spool.js';
import { windowAt, windowCount, WINDOW_SIZES, WindowScanner, windowsIn, WindowSums } from './windows.js';

/** Learns from the windows of one size as dmr-test would from a table of them. Only those that it needs are summed. */
export async function learnWindows(
  contrast: Contrast,
  sites: SiteReader,
  chains: Chains,
  size: number,
): Promise<Variances> {
  const total = windowsIn(chains, size);
  const stride = strideOf(total);
  const training = new TrainingRows(Math.ceil(total / stride));
  const builder = new BatchBuilder(2 * contrast.samples.length);
  const sums = new WindowSums(contrast);
  let index = 0;
  for (const chain of chainsOf(chains)) {
    const count = windowCount(chain.end - chain.first, size);
    for (; index < count; index += stride) {
      sums.clear();
      sites.readDamped(windowAt(chain, size, index), (records) => {
        for (let row = 0; row < records.length; row++) sums.addSite(records, row);
      });
      sums.putCounts(builder.counts, builder.add('', 0, 0, 0, NO_STRAND));
      if (builder.hasBatches) for (const batch of builder.drain()) training.offer(batch, 0);
    }
    index -= count;
  }
  for (const batch of builder.finish()) training.offer(batch, 0);
  try {
    return await learnVariances(training, { contrast }, new SharedStream());
  } finally {
    training.close();
  }
}

export interface Seed extends Stretch {
  readonly statistic: number;
  readonly pValue: number;
}

export interface SeedLimits {
  readonly minDifference: number;
  readonly maxPValue: number;
}

export class SeedFinder {
  private readonly scanner: WindowScanner;
  private readonly observations: Observations;
  private readonly line: FractionFit;
  private readonly tests: readonly ModeratedTest[];
  private readonly window: { readonly counts: Float64Array; readonly width: number };
  /** A chain may be a chromosome that differs throughout, so its seeds are kept as columns and not as objects. */
  private found = noSeeds();

  /** `variances` has those of each size of window. */
  constructor(
    contrast: Contrast,
    sites: SiteReader,
    variances: readonly Variances[],
    private readonly limits: SeedLimits,
  ) {
    const width = 2 * contrast.samples.length;
    this.window = { counts: new Float64Array(width), width };
    this.observations = new Observations(contrast);
    this.line = new FractionFit(contrast);
    this.tests = variances.map((learned) => new ModeratedTest(contrast, learned));
    this.scanner = new WindowScanner(contrast, sites, this.test.bind(this));
  }

  /** A chain's seeds: by rising p, then the larger first, then by position. */
  *seedsOf(chain: Stretch): Generator<Seed> {
    const { sizes, indexes, statistics, pValues } = (this.found = noSeeds());
    this.scanner.scan(chain);
    const order = Uint32Array.from(sizes.keys());
    order.sort((a, b) => pValues[a] - pValues[b] || sizes[b] - sizes[a] || indexes[a] - indexes[b]);
    for (const seed of order) {
      const { first, end } = windowAt(chain, WINDOW_SIZES[sizes[seed]], indexes[seed]);
      yield { first, end, statistic: statistics[seed], pValue: pValues[seed] };
    }
  }

  private test(sums: WindowSums, size: number, index: number): void {
    const { observations, window, found, limits } = this;
    sums.putCounts(window.counts, 0);
    if (observations.load(window, 0) !== 'testable' || Math.abs(this.difference()) < limits.minDifference) return;
    const test = this.tests[size];
    test.run(observations);
    const pValue = boundedPValue(test);
    if (!(pValue <= limits.maxPValue) || test.statistic === 0) return;
    found.sizes.push(size);
    found.indexes.push(index);
    found.statistics.push(test.statistic);
    found.pValues.push(pValue);
  }

  private difference(): number {
    const { observations, line } = this;
    const { contrast, cellY, cellN } = observations;
    if (contrast.kind === 'pair') return cellY[1] / cellN[1] - cellY[0] / cellN[0];
    line.fitRow(observations);
    return line.coefficient;
  }
}

function noSeeds(): Record<'sizes' | 'indexes' | 'statistics' | 'pValues', number[]> {
  return { sizes: [], indexes: [], statistics: [], pValues: [] };
}
