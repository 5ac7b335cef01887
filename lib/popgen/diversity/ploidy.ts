// Between records there is no genotype to show a sample's ploidy, so it is learnt from the start of each contig.
import type { Genotypes } from '../../formats/vcf/genotypes.js';
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Study } from './columns.js';

/** Rows wait in memory until this many of a contig's records have been seen. */
const RECORDS_TO_LEARN_FROM = 1000;
const UNKNOWN = 0;
const USUAL_PLOIDY = 2;

interface Lesson {
  records: number;
  /** Of each sample's first called genotype. */
  readonly seen: Int32Array;
  /** With the unknown ones filled in. */
  settled?: Int32Array;
}

/** What it gives for a contig depends on the file alone, and not on the region that is read. */
export class PloidyLearner {
  private readonly lessons = new Map<string, Lesson>();
  private first: Lesson | undefined;
  private hasWarned = false;

  constructor(
    private readonly study: Study,
    private readonly report: Reporter,
  ) {}

  /** Whether this contig's next record could change the outcome. */
  isLearning(chrom: string): boolean {
    const lesson = this.lessons.get(chrom);
    return !lesson || (!lesson.settled && lesson.records < RECORDS_TO_LEARN_FROM);
  }

  get firstContig(): string | undefined {
    return this.lessons.keys().next().value;
  }

  observe(chrom: string, start: number, { codes, kinds }: Genotypes): void {
    const lesson = this.lessons.get(chrom) ?? this.begin(chrom);
    const known = lesson.settled ?? (lesson.records++ < RECORDS_TO_LEARN_FROM ? lesson.seen : this.settle(lesson));
    for (let sample = 0; sample < codes.length; sample++) {
      const { ploidy, alleles } = kinds.list[codes[sample]];
      if (ploidy === known[sample] || alleles.length === 0) continue;
      if (known[sample] === UNKNOWN) known[sample] = ploidy;
      else if (!this.hasWarned) this.warn(sample, `${ploidy} at ${chrom}:${start + 1}`, known[sample]);
    }
  }

  /** Each sample's ploidy. A contig with no records takes those of the file's first contig. */
  on(chrom: string): Int32Array {
    const lesson = this.lessons.get(chrom) ?? this.first;
    return lesson ? this.settle(lesson) : new Int32Array(this.study.samples.length).fill(USUAL_PLOIDY);
  }

  private begin(chrom: string): Lesson {
    const lesson = { records: 0, seen: new Int32Array(this.study.samples.length) };
    this.lessons.set(chrom, lesson);
    this.first ??= lesson;
    return lesson;
  }

  /** An uncalled sample is as on the first contig if the called ones are; else it is like its called neighbours. */
  private settle(lesson: Lesson): Int32Array {
    if (lesson.settled) return lesson.settled;
    const { seen } = lesson;
    const { populationOf, populations } = this.study;
    const usual = this.first && this.first !== lesson ? this.settle(this.first) : undefined;
    if (usual && seen.every((ploidy, sample) => ploidy === UNKNOWN || ploidy === usual[sample])) {
      return (lesson.settled = usual);
    }
    const ofPopulation = new Int32Array(populations.length);
    seen.forEach((ploidy, sample) => (ofPopulation[populationOf[sample]] ||= ploidy));
    const ofContig = seen.find((ploidy) => ploidy !== UNKNOWN) ?? USUAL_PLOIDY;
    return (lesson.settled = seen.map((ploidy, sample) => ploidy || ofPopulation[populationOf[sample]] || ofContig));
  }

  private warn(sample: number, found: string, assumed: number): void {
    this.hasWarned = true;
    this.report.warn(
      `sample ${quote(this.study.samples[sample])} has ploidy ${found}, but its bases without a record count as ploidy ${assumed}, as at the contig's start; run such stretches apart, with --region and --ploidy`,
    );
  }
}
