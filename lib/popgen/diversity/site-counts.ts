// The additive terms of each statistic at one VCF record.
import { highHalf, lowHalf } from '../../formats/vcf/genotype-kinds.js';
import type { SiteGenotypes } from '../../formats/vcf/genotypes.js';
import type { Reporter } from '../../io/reporter.js';
import { ABSENT, FIELDS, type Layout, membersOf, type Study } from './columns.js';
import { Spectrum } from './spectrum.js';
import { addTheta } from './theta.js';
import { WeirCockerham } from './weir-cockerham.js';

export class SiteCounter {
  private readonly populations: readonly Int32Array[];
  /** For each population, the sum of its genotypes' flags, which holds its called and its heterozygous samples. */
  private readonly flagSums: Int32Array;
  /** How many copies of each allele there are, for one population after another. */
  private copies = new Int32Array(0);
  /** For each population: its called alleles, and the pairs of them that differ. */
  private readonly called: Float64Array;
  private readonly differing: Float64Array;
  private readonly spectra: readonly Spectrum[];
  private readonly weirCockerham: WeirCockerham | undefined;
  private readonly needsCopies: boolean;

  constructor(
    private readonly study: Study,
    private readonly layout: Layout,
  ) {
    this.populations = membersOf(study.populationOf, study.populations.length);
    this.flagSums = new Int32Array(study.populations.length);
    this.called = new Float64Array(study.populations.length);
    this.differing = new Float64Array(study.populations.length);
    this.spectra = study.projections.map((size, population) => new Spectrum(study.populations[population].name, size));
    this.weirCockerham = study.statistics.has('wc') ? new WeirCockerham(this.populations) : undefined;
    this.needsCopies = [...study.statistics].some((statistic) => statistic !== 'wc');
  }

  /** Adds the record's terms to the row that starts at `at`. */
  add(genotypes: SiteGenotypes, inRoh: Uint8Array, row: Float64Array, at: number): void {
    const { dxy, fst, het, wc, pairVariants } = this.layout.starts;
    this.weirCockerham?.add(genotypes, row, at + wc);
    if (!this.needsCopies) return;
    this.countCopies(genotypes);
    this.addWithin(genotypes.alleleCount, row, at);
    if (dxy !== ABSENT || fst !== ABSENT || pairVariants !== ABSENT) this.addBetween(genotypes.alleleCount, row, at);
    if (het !== ABSENT) this.addHeterozygotes(genotypes, inRoh, row, at);
  }

  reportLosses(report: Reporter): void {
    this.weirCockerham?.reportLosses(report);
    for (const spectrum of this.spectra) spectrum.reportLosses(report);
  }

  private countCopies({ codes, kinds, alleleCount }: SiteGenotypes): void {
    const size = this.called.length * alleleCount;
    if (this.copies.length < size) this.copies = new Int32Array(size);
    const { copies, populations } = this;
    const { flags, refCopies, firstAltCopies } = kinds;
    for (let population = 0, at = 0; population < populations.length; population++, at += alleleCount) {
      const members = populations[population];
      // Most sites have two alleles, whose sums can stay in registers.
      let flagSum = 0;
      let refs = 0;
      let firstAlts = 0;
      for (let member = 0; member < members.length; member++) {
        const code = codes[members[member]];
        flagSum = (flagSum + flags[code]) | 0;
        refs = (refs + refCopies[code]) | 0;
        firstAlts = (firstAlts + firstAltCopies[code]) | 0;
      }
      this.flagSums[population] = flagSum;
      copies[at] = refs;
      if (alleleCount > 1) copies[at + 1] = firstAlts;
      if (alleleCount <= 2) continue;
      copies.fill(0, at + 2, at + alleleCount);
      for (const member of members)
        for (const allele of kinds.list[codes[member]].alleles) if (allele > 1) copies[at + allele]++;
    }
  }

  private addWithin(alleleCount: number, row: Float64Array, at: number): void {
    const { copies, called, differing, spectra } = this;
    const { starts, spectrumStarts } = this.layout;
    const { pi, theta, variants } = starts;
    for (let population = 0, cell = 0; population < called.length; population++) {
      let total = 0;
      let squares = 0;
      let kinds = 0;
      let copiesOfOne = 0;
      for (let allele = 0; allele < alleleCount; allele++, cell++) {
        if (copies[cell] === 0) continue;
        kinds++;
        copiesOfOne = copies[cell];
        total += copiesOfOne;
        squares += copiesOfOne * copiesOfOne;
      }
      called[population] = total;
      const differences = (differing[population] = (total * total - squares) / 2);
      if (pi !== ABSENT) {
        row[at + pi + 2 * population] += differences;
        row[at + pi + 2 * population + 1] += pairsAmong(total);
      }
      if (theta !== ABSENT)
        addTheta(total, kinds, differences / pairsAmong(total), row, at + theta + FIELDS.theta.length * population);
      if (spectra.length > 0) spectra[population].add(total, kinds, copiesOfOne, row, at + spectrumStarts[population]);
      if (variants !== ABSENT && kinds > 1) row[at + variants + population]++;
    }
  }

  private addBetween(alleleCount: number, row: Float64Array, at: number): void {
    const { copies, called, differing } = this;
    const { dxy, fst, pairVariants } = this.layout.starts;
    for (let a = 0, pair = at; a < called.length; a++) {
      for (let b = a + 1; b < called.length; b++, pair += 2) {
        const comparisons = called[a] * called[b];
        let differences = comparisons;
        for (let allele = 0; allele < alleleCount; allele++) {
          differences -= copies[a * alleleCount + allele] * copies[b * alleleCount + allele];
        }
        if (pairVariants !== ABSENT && differences > 0) row[at + pairVariants + (pair - at) / 2]++;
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

  private addHeterozygotes({ codes, kinds }: SiteGenotypes, inRoh: Uint8Array, row: Float64Array, at: number): void {
    const { flagSums } = this;
    const { flags } = kinds;
    const { hetGroupOf, starts } = this.layout;
    if (this.study.hetPerSample) {
      for (let sample = 0; sample < codes.length; sample++)
        addFlags(flags[codes[sample]], row, at + starts.het + 2 * sample);
    } else {
      for (let group = 0; group < flagSums.length; group++) addFlags(flagSums[group], row, at + starts.het + 2 * group);
    }
    if (starts.hetOutsideRoh === ABSENT) return;
    for (let sample = 0; sample < codes.length; sample++) {
      if (!inRoh[sample]) addFlags(flags[codes[sample]], row, at + starts.hetOutsideRoh + 2 * hetGroupOf[sample]);
    }
  }
}

function addFlags(sum: number, row: Float64Array, at: number): void {
  row[at] += highHalf(sum);
  row[at + 1] += lowHalf(sum);
}

export function pairsAmong(count: number): number {
  return count < 2 ? 0 : (count * (count - 1)) / 2;
}
