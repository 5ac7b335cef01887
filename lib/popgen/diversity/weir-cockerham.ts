// The additive terms of Weir and Cockerham's Fst, which is defined for whole diploid genotypes.
import { highHalf, lowHalf } from '../../formats/vcf/genotype-kinds.js';
import type { SiteGenotypes } from '../../formats/vcf/genotypes.js';
import { type Loss, type Reporter, skipOutOf } from '../../io/reporter.js';

const LEFT_OUT: Loss = {
  of: 'called genotypes',
  what: "genotypes that are not diploid or are partly missing, in Weir and Cockerham's Fst; fst-hudson uses them",
  remedy: 'give --stats fst, and use fst-hudson',
};

export class WeirCockerham {
  /** For each population, its samples that have a whole diploid genotype. */
  private readonly sizes: Int32Array;
  /** For one population after another, and each allele: its copies in those samples, and the samples with just one. */
  private copies = new Int32Array(0);
  private heterozygotes = new Int32Array(0);
  private used = 0;
  private leftOut = 0;

  /** `populations` has the samples of each. */
  constructor(private readonly populations: readonly Int32Array[]) {
    this.sizes = new Int32Array(populations.length);
  }

  /** Adds the numerator and the denominator of each pair of populations in turn, from `at`. */
  add(genotypes: SiteGenotypes, row: Float64Array, at: number): void {
    const { alleleCount } = genotypes;
    this.count(genotypes);
    const { sizes, copies, heterozygotes } = this;
    for (let first = 0; first < sizes.length; first++) {
      for (let second = first + 1; second < sizes.length; second++, at += 2) {
        const n1 = sizes[first];
        const n2 = sizes[second];
        if (n1 === 0 || n2 === 0 || n1 + n2 < 3) continue;
        // The letters are those of Weir and Cockerham (1984), for two populations.
        const n = (n1 + n2) / 2;
        const nc = (n1 * n2) / n;
        for (let i = first * alleleCount, j = second * alleleCount; i < (first + 1) * alleleCount; i++, j++) {
          const p = (copies[i] + copies[j]) / (4 * n);
          const h = (heterozygotes[i] + heterozygotes[j]) / (2 * n);
          const variance = (n1 * (copies[i] / (2 * n1) - p) ** 2 + n2 * (copies[j] / (2 * n2) - p) ** 2) / n;
          const within = p * (1 - p) - variance / 2;
          const a = (n / nc) * (variance - (within - h / 4) / (n - 1));
          const b = (n / (n - 1)) * (within - (h * (2 * n - 1)) / (4 * n));
          row[at] += a;
          row[at + 1] += a + b + h / 2;
        }
      }
    }
  }

  reportLosses(report: Reporter): void {
    skipOutOf(report, LEFT_OUT, this.leftOut, this.used + this.leftOut);
  }

  private count({ codes, kinds, alleleCount }: SiteGenotypes): void {
    const { populations, sizes } = this;
    const size = sizes.length * alleleCount;
    if (this.copies.length < size) [this.copies, this.heterozygotes] = [new Int32Array(size), new Int32Array(size)];
    const { copies, heterozygotes } = this;
    const { diploidFlags, diploidAlts } = kinds;
    for (let population = 0, at = 0; population < populations.length; population++, at += alleleCount) {
      const members = populations[population];
      // Most sites have two alleles, whose sums can stay in registers.
      let diploid = 0;
      let alts = 0;
      for (let member = 0; member < members.length; member++) {
        const code = codes[members[member]];
        diploid = (diploid + diploidFlags[code]) | 0;
        alts = (alts + diploidAlts[code]) | 0;
      }
      this.used += sizes[population] = lowHalf(diploid);
      this.leftOut += highHalf(alts);
      if (alleleCount <= 2) {
        for (let allele = 0; allele < alleleCount; allele++) {
          copies[at + allele] = allele === 0 ? 2 * lowHalf(diploid) - lowHalf(alts) : lowHalf(alts);
          heterozygotes[at + allele] = highHalf(diploid);
        }
        continue;
      }
      copies.fill(0, at, at + alleleCount);
      heterozygotes.fill(0, at, at + alleleCount);
      for (const member of members) {
        const code = codes[member];
        if (diploidFlags[code] === 0) continue;
        for (const allele of kinds.list[code].alleles) {
          copies[at + allele]++;
          heterozygotes[at + allele] += highHalf(diploidFlags[code]);
        }
      }
    }
  }
}
