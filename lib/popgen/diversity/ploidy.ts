// Between records there is no genotype to show a sample's ploidy, so it is learnt from the start of each contig.
import type { Genotypes } from '../../formats/vcf/genotypes.js';
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Study } from './columns.js';

/** Rows wait in memory until this many of a contig's records have been seen. */
const RECORDS_TO_LEARN_FROM = 1000;
const UNKNOWN = 0;
const USUAL_PLOIDY = 2;

interface ContigPloidies {
  records: number;
  /** The ploidy of each sample's first called genotype, or `UNKNOWN`. */
  readonly seen: Int32Array;
  /** The same with the unknown ones filled in, once learning has ended. */
  settled?: Int32Array;
}

/** The ploidies that this gives for a contig depend on the file alone, and not on the region that is read. */
export class PloidyLearner {
  private readonly byContig = new Map<string, ContigPloidies>();
  private first: ContigPloidies | undefined;
  private hasWarned = false;

  constructor(
    private readonly study: Study,
    private readonly report: Reporter,
  ) {}

  /** Whether this contig's next record could change the outcome. */
  isLearning(chrom: string): boolean {
    const ploidies = this.byContig.get(chrom);
    return !ploidies || (!ploidies.settled && ploidies.records < RECORDS_TO_LEARN_FROM);
  }

  get firstContig(): string | undefined {
    return this.byContig.keys().next().value;
  }

  observe(chrom: string, start: number, { codes, kinds }: Genotypes): void {
    const ploidies = this.byContig.get(chrom) ?? this.begin(chrom);
    const known =
      ploidies.settled ?? (ploidies.records++ < RECORDS_TO_LEARN_FROM ? ploidies.seen : this.settle(ploidies));
    for (let sample = 0; sample < codes.length; sample++) {
      const { ploidy, alleles } = kinds.list[codes[sample]];
      if (ploidy === known[sample] || alleles.length === 0) continue;
      if (known[sample] === UNKNOWN) known[sample] = ploidy;
      else if (!this.hasWarned) this.warn(sample, `${ploidy} at ${chrom}:${start + 1}`, known[sample]);
    }
  }

  /** Each sample's ploidy. A contig with no records takes those of the file's first contig. */
  on(chrom: string): Int32Array {
    const ploidies = this.byContig.get(chrom) ?? this.first;
    return ploidies ? this.settle(ploidies) : new Int32Array(this.study.samples.length).fill(USUAL_PLOIDY);
  }

  private begin(chrom: string): ContigPloidies {
    const ploidies = { records: 0, seen: new Int32Array(this.study.samples.length) };
    this.byContig.set(chrom, ploidies);
    this.first ??= ploidies;
    return ploidies;
  }

  /**
   * Fills in the samples that had no called genotype. If the called ones have the same ploidies as on the first contig,
   * so have these. Otherwise each takes that of the first called sample of its population, or failing that of any.
   */
  private settle(ploidies: ContigPloidies): Int32Array {
    if (ploidies.settled) return ploidies.settled;
    const { seen } = ploidies;
    const { populationOf, populations } = this.study;
    const usual = this.first && this.first !== ploidies ? this.settle(this.first) : undefined;
    if (usual && seen.every((ploidy, sample) => ploidy === UNKNOWN || ploidy === usual[sample])) {
      return (ploidies.settled = usual);
    }
    const ofPopulation = new Int32Array(populations.length);
    seen.forEach((ploidy, sample) => (ofPopulation[populationOf[sample]] ||= ploidy));
    const ofContig = seen.find((ploidy) => ploidy !== UNKNOWN) ?? USUAL_PLOIDY;
    return (ploidies.settled = seen.map((ploidy, sample) => ploidy || ofPopulation[populationOf[sample]] || ofContig));
  }

  private warn(sample: number, found: string, assumed: number): void {
    this.hasWarned = true;
    this.report.warn(
      `sample ${quote(this.study.samples[sample])} has ploidy ${found}, but its bases without a record count as ploidy ${assumed}, as at the contig's start; run such stretches apart, with --region and --ploidy`,
    );
  }
}
