// The additive terms of each statistic at one VCF record.
import { type Genotypes, MISSING } from '../../formats/vcf/genotypes.js';
import { ABSENT, type Layout, type Study } from './columns.js';

export class SiteCounter {
  /** Population by population: its copies of each allele. */
  private copies = new Int32Array(0);
  /** For each population: its called alleles, and the pairs of them that differ. */
  private readonly called: Float64Array;
  private readonly differing: Float64Array;

  constructor(
    private readonly study: Study,
    private readonly layout: Layout,
  ) {
    this.called = new Float64Array(study.populations.length);
    this.differing = new Float64Array(study.populations.length);
  }

  /** Adds the record's terms to the row that starts at `at`. */
  add(genotypes: Genotypes, inRoh: Uint8Array, row: Float64Array, at: number): void {
    const { dxy, fst, het } = this.layout.starts;
    this.countCopies(genotypes);
    this.addWithin(genotypes.alleleCount, row, at);
    if (dxy !== ABSENT || fst !== ABSENT) this.addBetween(genotypes.alleleCount, row, at);
    if (het !== ABSENT) this.addHeterozygotes(genotypes, inRoh, row, at);
  }

  private countCopies({ alleles, ends, alleleCount }: Genotypes): void {
    const size = this.called.length * alleleCount;
    if (this.copies.length < size) this.copies = new Int32Array(size);
    const { copies } = this;
    const { populationOf } = this.study;
    for (let cell = 0; cell < size; cell++) copies[cell] = 0;
    for (let sample = 0, at = 0; sample < ends.length; sample++) {
      const first = populationOf[sample] * alleleCount;
      for (const end = ends[sample]; at < end; at++) if (alleles[at] !== MISSING) copies[first + alleles[at]]++;
    }
  }

  private addWithin(alleleCount: number, row: Float64Array, at: number): void {
    const { copies, called, differing } = this;
    const { pi } = this.layout.starts;
    for (let population = 0, cell = 0; population < called.length; population++) {
      let total = 0;
      let squares = 0;
      for (let allele = 0; allele < alleleCount; allele++, cell++) {
        total += copies[cell];
        squares += copies[cell] * copies[cell];
      }
      called[population] = total;
      differing[population] = (total * total - squares) / 2;
      if (pi === ABSENT) continue;
      row[at + pi + 2 * population] += differing[population];
      row[at + pi + 2 * population + 1] += pairsAmong(total);
    }
  }

  private addBetween(alleleCount: number, row: Float64Array, at: number): void {
    const { copies, called, differing } = this;
    const { dxy, fst } = this.layout.starts;
    for (let a = 0, pair = at; a < called.length; a++) {
      for (let b = a + 1; b < called.length; b++, pair += 2) {
        const comparisons = called[a] * called[b];
        let differences = comparisons;
        for (let allele = 0; allele < alleleCount; allele++) {
          differences -= copies[a * alleleCount + allele] * copies[b * alleleCount + allele];
        }
        if (dxy !== ABSENT) {
          row[dxy + pair] += differences;
          row[dxy + pair + 1] += comparisons;
        }
        if (fst === ABSENT || called[a] < 2 || called[b] < 2) continue;
        // Hudson's estimator. Its terms are shares, so a site weighs the same however many calls are missing.
        const between = differences / comparisons;
        const within = (differing[a] / pairsAmong(called[a]) + differing[b] / pairsAmong(called[b])) / 2;
        row[fst + pair] += between - within;
        row[fst + pair + 1] += between;
      }
    }
  }

  private addHeterozygotes({ alleles, ends }: Genotypes, inRoh: Uint8Array, row: Float64Array, rowAt: number): void {
    const { hetGroupOf, starts } = this.layout;
    const { het, hetOutsideRoh } = starts;
    for (let sample = 0, at = 0; sample < ends.length; sample++) {
      let first = MISSING;
      let differs = 0;
      for (const end = ends[sample]; at < end; at++) {
        if (first === MISSING) first = alleles[at];
        else if (alleles[at] !== MISSING) differs |= alleles[at] ^ first;
      }
      if (first === MISSING) continue;
      const isHeterozygous = -differs >>> 31;
      const group = rowAt + 2 * hetGroupOf[sample];
      row[het + group] += isHeterozygous;
      row[het + group + 1]++;
      if (hetOutsideRoh === ABSENT || inRoh[sample]) continue;
      row[hetOutsideRoh + group] += isHeterozygous;
      row[hetOutsideRoh + group + 1]++;
    }
  }
}

export function pairsAmong(count: number): number {
  return count < 2 ? 0 : (count * (count - 1)) / 2;
}
