// Settles which contigs are analysed and how long they are, and checks that the VCF and the mask agree on them.
import type { Vcf } from '../../formats/vcf/header.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { skipAbsentContigs } from '../../sites/absent-contigs.js';
import { checkChoice, checkContigsIn, chosenContigs, type ContigChoice, type Genome } from '../../table/contigs.js';
import { type Lengths, type Stretch, stretchesOf } from '../../table/contigs.js';
import { contigLengths } from '../../table/header.js';
import type { DiversityOptions } from './study.js';

export interface Scope {
  readonly choice: ContigChoice;
  /** All known contigs, including those that are not chosen. */
  readonly contigs: ReadonlySet<string>;
  /** The file that lists the contigs, if the VCF's header does not. */
  readonly listedIn?: string;
  /** The lengths of the chosen contigs, in the header's order. */
  readonly lengths: Lengths;
  /** The part of each chosen contig that is analysed: all of it, or what --region covers. */
  readonly stretches: readonly Stretch[];
}

function maskGenome({ mask }: DiversityOptions): Genome | undefined {
  const genome = mask && { file: mask.file, lengths: contigLengths(mask.header) };
  return genome?.lengths.size === 0 ? undefined : genome;
}

/** Whether some contig's length can be found only by reading the VCF's records. */
export function lacksLengths({ contigs }: Vcf, options: DiversityOptions): boolean {
  if (options.sizes ?? maskGenome(options)) return false;
  return contigs.size === 0 || [...chosenContigs(contigs, options.choice).values()].includes(undefined);
}

/** `ends` says where each contig's records end. It is needed if the VCF `lacksLengths`. */
export function scopeOf(vcf: Vcf, ends: Lengths | undefined, options: DiversityOptions): Scope {
  const { choice, region, sizes, report } = options;
  const file = vcf.input.name;
  const other = sizes ?? maskGenome(options);
  const known = other?.lengths ?? largestEnds(ends, options);
  const declared: Vcf['contigs'] = vcf.contigs.size > 0 ? vcf.contigs : known;
  const contigs = new Set([...declared.keys(), ...known.keys()]);
  checkChoice(choice, contigs, report);

  const lengths = new Map<string, number>();
  const replaced: string[] = [];
  for (const [chrom, stated] of chosenContigs(declared, choice)) {
    const length = sizes?.lengths.get(chrom) ?? stated ?? known.get(chrom);
    if (length !== undefined) lengths.set(chrom, length);
    else if (other)
      throw new InputError(`contig ${quote(chrom)} has no length here or in ${other.file}; ${GIVE_SIZES}`, { file });
    if (stated !== undefined && stated !== length) replaced.push(`${chrom} has ${length ?? 0} and not ${stated}`);
  }
  const stretches = stretchesOf(lengths, region);
  if (sizes) checkContigsIn({ file, lengths }, sizes, 'use one reference');
  if (sizes && replaced.length > 0) {
    report.warn(`the lengths in ${sizes.file} replace those in the header of ${file}: ${listSome(replaced, 3)}`);
  }
  checkMask({ file, lengths }, new Set(declared.keys()), options);
  return { choice, contigs, listedIn: vcf.contigs.size > 0 ? undefined : other?.file, lengths, stretches };
}

const GIVE_SIZES = 'give --genome-sizes the true lengths of all contigs';

/** How far each contig is known to reach, from the records and from the intervals of a BED mask. */
function largestEnds(ends: Lengths | undefined, { mask, report }: DiversityOptions): Lengths {
  const largest = new Map(ends);
  if (!ends) return largest;
  for (const [chrom, end] of mask?.intervals?.ends ?? []) largest.set(chrom, Math.max(end, ends.get(chrom) ?? 0));
  if (mask && !mask.intervals) {
    report.warn(
      `${mask.file}: states no contig lengths, so its rows past a contig's last record do not count; ${GIVE_SIZES}`,
    );
  }
  return largest;
}

function checkMask({ file, lengths }: Genome, contigs: ReadonlySet<string>, options: DiversityOptions): void {
  const { choice, region, mask, report } = options;
  const forPlink = "if the VCF's lengths are made up, as PLINK's are, give --genome-sizes";
  if (mask?.intervals) {
    skipAbsentContigs(mask.intervals.regions, contigs, report);
    for (const [chrom, end] of mask.intervals.ends) {
      const length = lengths.get(chrom) ?? end;
      if (end <= length) continue;
      const problem = `an interval ends at ${chrom}:${end}, and that contig has ${length} bases in ${file}`;
      throw new InputError(`${problem}; use one reference, or ${forPlink}`, { file: mask.file });
    }
  }
  const masked = maskGenome(options);
  if (!masked) return;
  const advice = `use one reference; give depth-merge --genome-sizes if its inputs state no lengths; and ${forPlink}`;
  const inRegion = { include: region && new Set([region.chrom, region.text]) };
  checkContigsIn({ file, lengths: chosenContigs(lengths, inRegion) }, masked, advice);
  const ofMask = chosenContigs(chosenContigs(masked.lengths, choice), inRegion);
  checkContigsIn({ file: masked.file, lengths: ofMask }, { file, lengths }, advice);
}
