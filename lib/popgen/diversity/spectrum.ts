// One population's folded site frequency spectrum. Each site is projected down to a fixed number of allele copies.
import { type Loss, type Reporter, skipOutOf } from '../../io/reporter.js';

export class Spectrum {
  /** The chance of drawing each number of copies, up to a common factor. */
  private readonly chances: Float64Array;
  private variable = 0;
  private tooShallow = 0;
  private tooManyKinds = 0;

  constructor(
    private readonly population: string,
    private readonly size: number,
  ) {
    this.chances = new Float64Array(size + 1);
  }

  /** Adds a site of `called` alleles, of `kinds` kinds, with `copies` of one of them, to the spectrum at `at`. */
  add(called: number, kinds: number, copies: number, row: Float64Array, at: number): void {
    if (kinds < 2) {
      if (called >= this.size) row[at]++;
      return;
    }
    this.variable++;
    if (called < this.size) this.tooShallow++;
    else if (kinds > 2) this.tooManyKinds++;
    else this.project(called, copies, row, at);
  }

  reportLosses(report: Reporter): void {
    const of = `variable sites of ${this.population}`;
    const shallow: Loss = {
      of,
      what: `${of} with fewer than ${this.size} called alleles, in its spectrum`,
      remedy: 'lower --projection',
    };
    skipOutOf(report, shallow, this.tooShallow, this.variable);
    const what = `${of} with more than two alleles, in its spectrum`;
    report.skip({ of, what, remedy: 'a spectrum is of sites with two' }, this.tooManyKinds);
  }

  /** The hypergeometric chances are built by ratios outwards from the likeliest count, so that nothing overflows. */
  private project(called: number, copies: number, row: Float64Array, at: number): void {
    const { size, chances } = this;
    const spare = called - copies - size;
    const least = Math.max(0, -spare);
    const most = Math.min(size, copies);
    const mode = Math.floor(((size + 1) * (copies + 1)) / (called + 2));
    let total = (chances[mode] = 1);
    for (let x = mode; x < most; x++)
      total += chances[x + 1] = (chances[x] * (copies - x) * (size - x)) / ((x + 1) * (spare + x + 1));
    for (let x = mode; x > least; x--)
      total += chances[x - 1] = (chances[x] * x * (spare + x)) / ((copies - x + 1) * (size - x + 1));
    for (let x = least; x <= most; x++) row[at + Math.min(x, size - x)] += chances[x] / total;
  }
}
