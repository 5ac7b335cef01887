import { quote } from '../../io/errors.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { GenotypeKinds, NOT_A_GENOTYPE } from './genotype-kinds.js';
import { FIRST_SAMPLE, FORMAT, type Vcf } from './header.js';
import { alleleCount, COLON } from './record.js';

/** Polyploids with many alleles could go on showing new genotypes, so beyond this they are forgotten. */
const MOST_KINDS = 1 << 16;
const CACHE_BITS = 10;
const slotOf = (word: number): number => Math.imul(word, 0x9e3779b1) >>> (32 - CACHE_BITS);

/** The genotypes of some samples at one record, of any ploidy. Each `read` replaces them. */
export class Genotypes {
  kinds = new GenotypeKinds();
  /** For each sample, an index into `kinds`. */
  readonly codes: Int32Array;
  alleleCount = 0;
  private readonly fields: Int32Array;
  private readonly startsWithGenotype = new FieldCache((keys) => keys.split(':')[0] === 'GT');
  /** Pairs of four bytes of text and a code, for genotypes that end within them. No text has the zeros it starts with. */
  private readonly cache = new Int32Array(2 << CACHE_BITS);
  private bytes: Buffer = Buffer.alloc(0);
  private words: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    vcf: Vcf,
    private readonly samples: readonly string[],
  ) {
    const fieldOf = new Map(vcf.samples.map((sample, index) => [sample, FIRST_SAMPLE + index]));
    this.fields = Int32Array.from(samples, (sample) => fieldOf.get(sample) ?? 0);
    this.codes = new Int32Array(samples.length);
  }

  read(lines: LineReader): void {
    this.prepare(lines);
    const { codes, fields, cache, words } = this;
    const { largestAllele } = this.kinds;
    const { first, splitter } = lines;
    const { befores } = splitter;
    const limit = this.alleleCount;
    const lastWord = words.byteLength - 4;
    for (let sample = 0; sample < fields.length; sample++) {
      const from = befores[first + fields[sample]] + 1;
      const word = from <= lastWord ? words.getInt32(from, true) : 0;
      const slot = 2 * slotOf(word);
      const code = cache[slot] === word && word !== 0 ? cache[slot + 1] : this.lookUp(lines, sample, word);
      if (largestAllele[code] >= limit) this.fail(lines, sample, 'has an allele that ALT does not list');
      codes[sample] = code;
    }
  }

  private prepare(lines: LineReader): void {
    if (!this.startsWithGenotype.get(lines, FORMAT)) {
      lines.fail(`FORMAT is ${quote(lines.text(FORMAT))}, which does not start with GT; call genotypes first`);
    }
    this.alleleCount = alleleCount(lines);
    if (this.kinds.size > MOST_KINDS) {
      this.kinds = new GenotypeKinds();
      this.cache.fill(0);
    }
    if (lines.bytes === this.bytes) return;
    this.bytes = lines.bytes;
    this.words = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }

  private lookUp(lines: LineReader, sample: number, word: number): number {
    const { bytes } = lines;
    const from = lines.startOf(this.fields[sample]);
    const end = lines.endOf(this.fields[sample]);
    let to = from;
    while (to < end && bytes[to] !== COLON) to++;
    const code = this.kinds.codeOf(bytes, from, to);
    if (code === NOT_A_GENOTYPE) this.fail(lines, sample, 'is not a genotype');
    if (to - from < 4) {
      this.cache[2 * slotOf(word)] = word;
      this.cache[2 * slotOf(word) + 1] = code;
    }
    return code;
  }

  private fail(lines: LineReader, sample: number, problem: string): never {
    const genotype = lines.text(this.fields[sample]).split(':')[0];
    lines.fail(`${quote(genotype)} of sample ${quote(this.samples[sample])} ${problem}; write a missing call as ./.`);
  }
}
