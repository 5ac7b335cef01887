// The additive terms at a base with no record, where every callable sample has the reference allele.
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batch } from '../../table/batch.js';
import { ABSENT, FIELDS, type Layout, type Study } from './columns.js';
import type { MaskColumn } from './mask-match.js';
import { pairsAmong } from './site-counts.js';

export class InvariantCounter {
  // These five arrays have an entry for each column of the mask.
  private readonly offsets: Int32Array;
  private readonly sizes: Int32Array;
  private readonly populations: Int32Array;
  private readonly hetGroups: Int32Array;
  private ploidies: Int32Array;
  /** For each population, how many allele copies are callable at the current base. */
  private readonly copies: Float64Array;

  constructor(
    private readonly study: Study,
    private readonly layout: Layout,
    private readonly columns: readonly MaskColumn[],
    private readonly report: Reporter,
  ) {
    this.offsets = Int32Array.from(columns, ({ offset }) => offset);
    this.sizes = Int32Array.from(columns, ({ samples }) => samples.length);
    this.populations = Int32Array.from(columns, ({ population }) => population);
    this.hetGroups = Int32Array.from(columns, ({ samples }) => layout.hetGroupOf[samples[0]]);
    this.ploidies = new Int32Array(columns.length);
    this.copies = new Float64Array(study.populations.length);
  }

  /** `ploidies` has an entry for each sample. */
  setPloidies(ploidies: Int32Array): void {
    this.ploidies = Int32Array.from(this.columns, ({ samples, population }) => {
      const ploidy = ploidies[samples[0]];
      if (samples.some((sample) => ploidies[sample] !== ploidy)) {
        const { name } = this.study.populations[population];
        this.report.warn(
          `population ${quote(name)} has mixed ploidy, and a mask of counts cannot say who is callable, so bases without a record take ploidy ${ploidy}; a --per-sample mask is exact`,
        );
      }
      return ploidy;
    });
  }

  isCallable({ counts, width }: Batch, maskRow: number): boolean {
    const { offsets } = this;
    for (let column = 0; column < offsets.length; column++) if (counts[maskRow * width + offsets[column]]) return true;
    return false;
  }

  /** Adds the denominators of `bases` bases to the row that starts at `at`. */
  add(mask: Batch, maskRow: number, bases: number, inRoh: Uint8Array, row: Float64Array, at: number): void {
    const { offsets, sizes, populations, hetGroups, ploidies, copies } = this;
    const { pi, dxy, het, hetOutsideRoh, theta } = this.layout.starts;
    const { projections } = this.study;
    for (let population = 0; population < copies.length; population++) copies[population] = 0;
    for (let column = 0; column < offsets.length; column++) {
      const callable = mask.counts[maskRow * mask.width + offsets[column]];
      if (callable >>> 0 !== callable || callable > sizes[column]) {
        throw this.columns[column].tooMany(callable, `${mask.chrom}:${mask.start[maskRow]}`);
      }
      copies[populations[column]] += ploidies[column] * callable;
      const denominator = at + 2 * hetGroups[column] + 1;
      if (het !== ABSENT) row[het + denominator] += bases * callable;
      if (hetOutsideRoh !== ABSENT)
        row[hetOutsideRoh + denominator] += bases * this.outsideRoh(column, callable, inRoh);
    }
    for (let a = 0, pair = at + dxy + 1; a < copies.length; a++) {
      if (pi !== ABSENT) row[at + pi + 2 * a + 1] += bases * pairsAmong(copies[a]);
      if (theta !== ABSENT && copies[a] >= 2) row[at + theta + FIELDS.theta.length * a] += bases;
      if (projections.length > 0 && copies[a] >= projections[a]) row[at + this.layout.spectrumStarts[a]] += bases;
      if (dxy !== ABSENT)
        for (let b = a + 1; b < copies.length; b++, pair += 2) row[pair] += bases * copies[a] * copies[b];
    }
  }

  /**
   * How many callable samples lie outside runs of homozygosity. A count cannot say who is callable, so all those inside
   * a run are taken to be. For a column of one sample that is exact.
   */
  private outsideRoh(column: number, callable: number, inRoh: Uint8Array): number {
    let outside = callable;
    for (const sample of this.columns[column].samples) outside -= inRoh[sample];
    return Math.max(0, outside);
  }
}
