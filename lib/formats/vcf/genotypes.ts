import { quote } from '../../io/errors.js';
import { COLON } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { alleleCount, isInvariant, nextSpanningDeletion, NO_ALLELE } from './alleles.js';
import { GenotypeKinds, NOT_A_GENOTYPE } from './genotype-kinds.js';
import { FIRST_SAMPLE, FORMAT, type Vcf } from './header.js';

/** Polyploids with many alleles could go on showing new genotypes, so beyond this they are forgotten. */
const MOST_KINDS = 1 << 16;
const CACHE_SLOTS = 1024;
/** An entry of the cache is a code above these two bits. The second says that the field and its end are one word. */
const BEYOND_FIRST_ALT = 1;
const FILLS_WORD = 2;
const ENTRY_BITS = 2;
const WORD_BYTES = 4;
const NO_WORD = -1;

/** Fibonacci hashing, to an even place among 2,048. */
const slotOf = (word: number): number => (Math.imul(word, -0x61c8864f) >> 21) & 0x7fe;

/** Zero hashes to the first slot only, so with any other word there, nothing matches. */
const emptyCache = (): Int32Array => new Int32Array(2 * CACHE_SLOTS).fill(NO_WORD, 0, 1);

/** The genotypes of some samples at one site, of any ploidy. */
export interface SiteGenotypes {
  readonly kinds: GenotypeKinds;
  /** For each sample, an index into `kinds`. */
  readonly codes: Int32Array;
  readonly alleleCount: number;
}

/** The genotypes of a reader's current record; each `read` replaces them. A `*` is read as a missing allele. */
export class Genotypes implements SiteGenotypes {
  kinds = new GenotypeKinds();
  readonly codes: Int32Array;
  alleleCount = 0;
  /** For each sample, its field in a record. */
  readonly fields: Int32Array;
  private readonly takesAll: boolean;
  private readonly startsWithGenotype = new FieldCache((keys) => keys.split(':')[0] === 'GT');
  /** Pairs of four bytes of text and an entry, for genotypes that end within them. */
  private readonly cache = emptyCache();
  private bytes: Buffer = Buffer.alloc(0);
  private words: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    vcf: Vcf,
    private readonly samples: readonly string[],
  ) {
    const fieldOf = new Map(vcf.samples.map((sample, index) => [sample, FIRST_SAMPLE + index]));
    this.fields = Int32Array.from(samples, (sample) => fieldOf.get(sample) ?? 0);
    this.codes = new Int32Array(samples.length);
    this.takesAll =
      samples.length === vcf.samples.length && this.fields.every((field, at) => field === FIRST_SAMPLE + at);
  }

  read(lines: LineReader): void {
    this.prepare(lines);
    const highest = this.isEvenlySpaced(lines) ? this.readEvenly(lines) : this.readFields(lines);
    if (this.alleleCount === 1 || highest & BEYOND_FIRST_ALT) this.checkAlleles(lines);
    if (this.alleleCount > 1) this.dropSpanningDeletions(lines);
  }

  /** Whether the record seems to hold just a genotype of three characters for each sample, as a phased panel does. */
  private isEvenlySpaced(lines: LineReader): boolean {
    return this.takesAll && lines.lineEnd - lines.startOf(FIRST_SAMPLE) === WORD_BYTES * this.codes.length - 1;
  }

  /** Steps a word at a time while the words are known to be whole fields. Returns the bits of all the entries. */
  private readEvenly(lines: LineReader): number {
    const { codes, cache, words } = this;
    let highest = 0;
    for (let sample = 0, from = lines.startOf(FIRST_SAMPLE) | 0; sample < codes.length; sample++) {
      const word = words.getInt32(from, true);
      const slot = slotOf(word);
      const entry = cache[slot + 1];
      if (cache[slot] !== word || (entry & FILLS_WORD) === 0) return this.readFields(lines);
      highest |= entry;
      codes[sample] = entry >> ENTRY_BITS;
      from = (from + WORD_BYTES) | 0;
    }
    return highest;
  }

  private readFields(lines: LineReader): number {
    const { codes, fields, cache, words } = this;
    const { befores } = lines.splitter;
    const first = lines.first | 0;
    const lastWord = (words.byteLength - WORD_BYTES) | 0;
    let highest = 0;
    for (let sample = 0; sample < fields.length; sample++) {
      const from = (befores[(first + fields[sample]) | 0] + 1) | 0;
      const word = from <= lastWord ? words.getInt32(from, true) : NO_WORD;
      const slot = slotOf(word);
      const entry = cache[slot] === word ? cache[slot + 1] : this.lookUp(lines, sample, word, slot);
      highest |= entry;
      codes[sample] = entry >> ENTRY_BITS;
    }
    return highest;
  }

  private dropSpanningDeletions(lines: LineReader): void {
    const { codes, kinds } = this;
    for (let allele = 0; (allele = nextSpanningDeletion(lines, allele)) !== NO_ALLELE;) {
      for (let sample = 0; sample < codes.length; sample++) codes[sample] = kinds.without(codes[sample], allele);
    }
  }

  private checkAlleles(lines: LineReader): void {
    const { codes, alleleCount: limit } = this;
    const { largestAllele } = this.kinds;
    for (let sample = 0; sample < codes.length; sample++) {
      if (largestAllele[codes[sample]] >= limit) this.fail(lines, sample, 'has an allele that ALT does not list');
    }
  }

  private prepare(lines: LineReader): void {
    if (!this.startsWithGenotype.get(lines, FORMAT)) {
      const forBlocks = ', or for a gVCF of freebayes, give its variants, and a mask that depth-merge makes';
      const advice = `call genotypes first${isInvariant(lines) ? forBlocks : ''}`;
      lines.fail(`FORMAT is ${quote(lines.text(FORMAT))}, which does not start with GT; ${advice}`);
    }
    this.alleleCount = alleleCount(lines);
    if (this.kinds.size > MOST_KINDS) {
      this.kinds = new GenotypeKinds();
      this.cache.set(emptyCache());
    }
    if (lines.bytes === this.bytes) return;
    this.bytes = lines.bytes;
    this.words = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }

  private lookUp(lines: LineReader, sample: number, word: number, slot: number): number {
    const { bytes } = lines;
    const from = lines.startOf(this.fields[sample]);
    const end = lines.endOf(this.fields[sample]);
    let to = from;
    while (to < end && bytes[to] !== COLON) to++;
    const code = this.kinds.codeOf(bytes, from, to);
    if (code === NOT_A_GENOTYPE) this.fail(lines, sample, 'is not a genotype');
    const fills = to === end && end - from === WORD_BYTES - 1 ? FILLS_WORD : 0;
    const entry = (code << ENTRY_BITS) + fills + (this.kinds.largestAllele[code] > 1 ? BEYOND_FIRST_ALT : 0);
    if (to - from < WORD_BYTES && word !== NO_WORD) {
      this.cache[slot] = word;
      this.cache[slot + 1] = entry;
    }
    return entry;
  }

  private fail(lines: LineReader, sample: number, problem: string): never {
    const genotype = lines.text(this.fields[sample]).split(':')[0];
    lines.fail(`${quote(genotype)} of sample ${quote(this.samples[sample])} ${problem}; write a missing call as ./.`);
  }
}
