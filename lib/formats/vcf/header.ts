import { InputError, quote } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { checkSampleCount } from '../../table/header.js';
import { MAX_POSITION } from '../../table/limits.js';
import { LineReader } from '../text/line-reader.js';

// The fields of a record.
export const CHROM = 0;
export const POS = 1;
export const REF = 3;
export const ALT = 4;
export const FILTER = 6;
export const INFO = 7;
export const FORMAT = 8;
export const FIRST_SAMPLE = 9;

export interface Vcf {
  readonly input: Input;
  /** The contigs' lengths, in the header's order. A length is undefined where the contig's line gives none. */
  readonly contigs: ReadonlyMap<string, number | undefined>;
  readonly samples: readonly string[];
  /** Since VCF 4.5, each sample's reference block can have a length of its own, under the key `LEN`. */
  readonly hasBlockLengths: boolean;
  /** A reader that stands at the first record. */
  readonly lines: LineReader;
}

const isBcf = (head: Buffer): boolean => head.toString('latin1', 0, 4) === 'BCF\x02';

export function isVcfOrBcf(head: Buffer): boolean {
  return isBcf(head) || /^\uFEFF?##fileformat=VCF|^#CHROM\tPOS\tID\tREF\t/m.test(head.toString());
}

/** `tool` is for the advice given on BCF. */
export async function readVcfHeader(input: Input, tool: string): Promise<Vcf> {
  const file = input.name;
  if (isBcf(input.head)) {
    throw new InputError(`is BCF, and only VCF text is read; use bcftools view ${input.path} | ${tool}`, { file });
  }
  const lines = LineReader.of(input);
  // A genotype that has lost its end is still a genotype, so a cut would not show otherwise.
  lines.needsFinalNewline = true;
  const contigs = new Map<string, number | undefined>();
  let hasBlockLengths = false;
  while ((await lines.nextLine()) && lines.isComment) {
    const text = lines.lineText();
    if (text.startsWith('#CHROM')) return { input, contigs, samples: samplesOf(lines), hasBlockLengths, lines };
    if (text.startsWith('##contig=<')) addContig(contigs, lines);
    hasBlockLengths ||= text.startsWith('##FORMAT=<ID=LEN,');
  }
  throw new InputError('has no #CHROM line, so it is not a VCF with its header; leave -H out of bcftools view', {
    file,
  });
}

/** For a reader that follows reference blocks to their ends. */
export function warnOfBlockLengths({ input, hasBlockLengths }: Vcf, report: Reporter): void {
  if (!hasBlockLengths) return;
  report.warn(
    `${input.name}: FORMAT's LEN is not read, so a reference block ends at INFO's END, or else is one base; write the blocks with END`,
  );
}

function addContig(contigs: Map<string, number | undefined>, lines: LineReader): void {
  const text = lines.lineText().replace(/"(\\.|[^"\\])*"/g, '""');
  const name = /[<,]\s*ID=([^,>\s]+)/.exec(text)?.[1] ?? lines.fail('this ##contig line has no ID');
  const digits = /[<,]\s*length=(\d+)\s*[,>]/.exec(text)?.[1];
  const length = digits === undefined ? contigs.get(name) : Number(digits);
  if ((length ?? 0) > MAX_POSITION) lines.fail(`contig ${quote(name)} is longer than the limit of ${MAX_POSITION}`);
  if ((contigs.get(name) ?? length) !== length) lines.fail(`contig ${quote(name)} is given two lengths`);
  contigs.set(name, length);
}

function samplesOf(lines: LineReader): string[] {
  const samples = lines.texts().slice(FIRST_SAMPLE);
  if (samples.length === 0)
    lines.fail('the #CHROM line names no samples after FORMAT; its columns must be tab-separated');
  checkSampleCount(samples.length);
  const seen = new Set<string>();
  for (const sample of samples) {
    if (sample === '') lines.fail('a sample has no name; look for a stray tab');
    if (seen.has(sample)) lines.fail(`sample ${quote(sample)} is named twice; rename one with bcftools reheader`);
    seen.add(sample);
  }
  return samples;
}
