import { quote } from '../../io/errors.js';
import { DOT, ZERO } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { FIRST_SAMPLE, FORMAT, type Vcf } from './header.js';
import { alleleCount, COLON } from './record.js';

export const MISSING = -1;
const SLASH = 0x2f;
const BAR = 0x7c;
const NOT_AN_ALLELE = 0x7fffffff;

/** The allele that a byte stands for when it is the whole of it. */
const SHORT_ALLELES = Int32Array.from({ length: 256 }, (_, byte) =>
  byte === DOT ? MISSING : byte >= ZERO && byte <= ZERO + 9 ? byte - ZERO : NOT_AN_ALLELE,
);

/** The genotypes of some samples at one record, of any ploidy. Phase is dropped. Each `read` replaces them. */
export class Genotypes {
  /** Sample after sample: an index among REF and ALT, or `MISSING`. */
  alleles = new Int32Array(0);
  /** Where each sample's alleles end. */
  readonly ends: Int32Array;
  alleleCount = 0;
  private readonly fields: Int32Array;
  private readonly startsWithGenotype = new FieldCache((keys) => keys.split(':')[0] === 'GT');

  constructor(
    vcf: Vcf,
    private readonly samples: readonly string[],
  ) {
    const fieldOf = new Map(vcf.samples.map((sample, index) => [sample, FIRST_SAMPLE + index]));
    this.fields = Int32Array.from(samples, (sample) => fieldOf.get(sample) ?? 0);
    this.ends = new Int32Array(samples.length);
  }

  read(lines: LineReader): void {
    if (!this.startsWithGenotype.get(lines, FORMAT)) {
      lines.fail(`FORMAT is ${quote(lines.text(FORMAT))}, which does not start with GT; call genotypes first`);
    }
    // Every allele takes a byte and a separator.
    const most = (lines.nextStart - lines.lineStart) >> 1;
    if (most > this.alleles.length) this.alleles = new Int32Array(2 * most);
    const limit = (this.alleleCount = alleleCount(lines));
    const { bytes } = lines;
    const { alleles, ends, fields } = this;
    for (let sample = 0, count = 0; sample < fields.length; sample++) {
      const from = lines.startOf(fields[sample]);
      const end = lines.endOf(fields[sample]);
      if (end - from === 3 || (end - from > 3 && bytes[from + 3] === COLON)) {
        const first = SHORT_ALLELES[bytes[from]];
        const second = SHORT_ALLELES[bytes[from + 2]];
        if (first < limit && second < limit && (bytes[from + 1] === SLASH || bytes[from + 1] === BAR)) {
          alleles[count++] = first;
          alleles[count++] = second;
          ends[sample] = count;
          continue;
        }
      }
      ends[sample] = count = this.readAnyPloidy(lines, sample, count);
    }
  }

  private readAnyPloidy(lines: LineReader, sample: number, count: number): number {
    const { bytes } = lines;
    const end = lines.endOf(this.fields[sample]);
    let at = lines.startOf(this.fields[sample]);
    // Since VCF 4.4, the first allele may have a phase mark too.
    if (bytes[at] === SLASH || bytes[at] === BAR) at++;
    for (; ; at++) {
      const from = at;
      let allele = 0;
      while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) allele = 10 * allele + bytes[at++] - ZERO;
      if (at === from) allele = bytes[at++] === DOT ? MISSING : this.fail(lines, sample, 'is not a genotype');
      if (allele >= this.alleleCount) this.fail(lines, sample, 'has an allele that ALT does not list');
      this.alleles[count++] = allele;
      if (at === end || bytes[at] === COLON) return count;
      if (bytes[at] !== SLASH && bytes[at] !== BAR) this.fail(lines, sample, 'is not a genotype');
    }
  }

  private fail(lines: LineReader, sample: number, problem: string): never {
    const genotype = lines.text(this.fields[sample]).split(':')[0];
    lines.fail(`${quote(genotype)} of sample ${quote(this.samples[sample])} ${problem}; write a missing call as ./.`);
  }
}
