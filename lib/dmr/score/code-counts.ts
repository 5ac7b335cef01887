// The calls of one side of a comparison, by modification code, and modkit's score of how much two sides differ.
import { lnGammaOfHalves } from '../../stats/log-gamma.js';
import { keyOfCode } from '../../table/codes.js';

/** The key of a code that can stand in a list such as `h:1,m:3`, or undefined for any other text. */
export function codeKey(code: string): number | undefined {
  return /^(\d{1,9}|[!-~])$/.test(code) && !',:'.includes(code) ? keyOfCode(code) : undefined;
}

/** A count for each modification code, and the total of all valid calls. A code with no calls is still a category. */
export class CodeCounts {
  total = 0;
  /** The sum of `counts`. */
  modified = 0;
  /** How many of `keys` and `counts` are in use. */
  size = 0;
  /** The `codeKey` of each code, in ascending order. */
  readonly keys: number[] = [];
  readonly counts: number[] = [];

  /** The modified fraction, in single precision as modkit has it. */
  get fraction(): number {
    return Math.fround(Math.fround(this.modified) / Math.fround(this.total));
  }

  clear(): this {
    this.total = this.modified = this.size = 0;
    return this;
  }

  count(key: number, calls: number): void {
    const { keys, counts, size } = this;
    this.modified += calls;
    let slot = 0;
    while (slot < size && keys[slot] < key) slot++;
    if (slot < size && keys[slot] === key) {
      counts[slot] += calls;
      return;
    }
    for (let moved = this.size++; moved > slot; moved--) {
      keys[moved] = keys[moved - 1];
      counts[moved] = counts[moved - 1];
    }
    keys[slot] = key;
    counts[slot] = calls;
  }

  add({ keys, counts, size, total }: CodeCounts): this {
    for (let slot = 0; slot < size; slot++) this.count(keys[slot], counts[slot]);
    this.total += total;
    return this;
  }
}

const gain = (calls: number, categories: number): number =>
  lnGammaOfHalves(4 * calls + categories) - lnGammaOfHalves(2 * calls + categories);

/** The log likelihood of the calls under their own Dirichlet posterior, from Jeffreys' prior. */
function lnLikelihood({ counts, size, total, modified }: CodeCounts, categories: number): number {
  let sum = gain(total - modified, 1) - gain(total, categories);
  for (let slot = 0; slot < size; slot++) sum += gain(counts[slot], 1);
  return sum;
}

const pooled = new CodeCounts();

/** How much better two distributions explain the calls than one does. It can be negative. */
export function differenceScore(a: CodeCounts, b: CodeCounts): number {
  if (a.total === 0 || b.total === 0) return 0;
  const categories = 1 + pooled.clear().add(a).add(b).size;
  return lnLikelihood(a, categories) + lnLikelihood(b, categories) - lnLikelihood(pooled, categories);
}

/** Pools the samples that have calls as if each had their mean coverage, with modkit's single precision and rounding. */
export function balance(samples: readonly CodeCounts[], balanced: CodeCounts): CodeCounts {
  let present = 0;
  let total = 0;
  for (const sample of samples) {
    if (sample.total > 0) present++;
    total += sample.total;
  }
  const target = Math.fround(Math.fround(total) / present);
  balanced.clear();
  for (const sample of samples) {
    if (sample.total === 0) continue;
    if (present === 1) return balanced.add(sample);
    for (let slot = 0; slot < sample.size; slot++) {
      const share = Math.fround(Math.fround(sample.counts[slot]) / Math.fround(sample.total));
      balanced.count(sample.keys[slot], Math.floor(Math.fround(share * target)));
    }
    balanced.total += Math.floor(target);
  }
  return balanced;
}
