// Looks out for records that are counted as they stand, but may not mean what they seem to.
import { DOT } from '../../formats/text/bytes.js';
import { FieldCache } from '../../formats/text/fields.js';
import { isInvariant, substitutesLaterBases } from '../../formats/vcf/alleles.js';
import { callLayout, callNumber } from '../../formats/vcf/call-fields.js';
import type { Genotypes } from '../../formats/vcf/genotypes.js';
import { FILTER } from '../../formats/vcf/header.js';
import type { RecordCursor } from '../../formats/vcf/record.js';
import { SiteTally } from '../../formats/vcf/site-tally.js';
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Stretch } from '../../table/contigs.js';

/** Reading every call's depth would double the time, so it is read in the first records, and then in one of so many. */
const FIRST_RECORDS = 1000;
const RECORDS_BETWEEN_LOOKS = 100;

export class RecordChecks {
  /** Records that were left out, as they lie outside the intervals of a BED. */
  outsideMask = 0;
  /** Records that --snps-only left out. */
  notSnps = 0;
  private records = 0;
  private readonly sites = new SiteTally();
  private severalBases = 0;
  private sharedPositions = 0;
  private failing = 0;
  private hasFoundNoReads = false;
  private readonly passes = new FieldCache((filter) => filter === 'PASS');

  constructor(
    private readonly file: string,
    private readonly samples: readonly string[],
    /** The genotypes of the record that is being checked. */
    private readonly genotypes: Genotypes,
    private readonly report: Reporter,
  ) {}

  /** `isShared` says that the record before it has the same position. */
  seeRecord(record: RecordCursor, isShared: boolean): void {
    const { lines } = record;
    const hasNoAlt = isInvariant(lines);
    this.sites.add(1, hasNoAlt);
    if (isShared) this.sharedPositions++;
    if (!hasNoAlt && substitutesLaterBases(lines)) this.severalBases++;
    this.see(record, this.records < FIRST_RECORDS || this.records % RECORDS_BETWEEN_LOOKS === 0);
  }

  seeBlock(record: RecordCursor, bases: number): void {
    this.sites.add(bases, true);
    // A reference block's depths are always read, since one block can outweigh all other records.
    this.see(record, true);
  }

  finish(maskFile = 'the mask'): void {
    const { file, report, severalBases, sharedPositions, failing, outsideMask } = this;
    const of = `records in the analysed part of ${file}`;
    const remedy = 'if that is not meant, check that both are of one reference, and name its contigs alike';
    report.saw(of, this.records + outsideMask + this.notSnps);
    report.skip('records that are not of single bases', this.notSnps);
    report.skip({ of, what: `records outside the intervals of ${maskFile}`, remedy }, outsideMask);
    if (severalBases > 0) {
      report.warn(
        `${severalBases} records are MNPs or haplotypes of several bases, and each counts as one site, so pi, dxy and heterozygosity can be too low; split them with bcftools norm -a, then join those at one position with bcftools norm -m+any`,
      );
    }
    if (sharedPositions > 0) {
      report.warn(
        `${sharedPositions} records share a position with the record before, and each counts as a site of its own; join them with bcftools norm -m+any`,
      );
    }
    if (failing > 0) {
      report.note(
        `${failing} records have a FILTER other than PASS; they count all the same, unless their genotypes are set to missing`,
      );
    }
  }

  /** Without a mask, a statistic is per base only if the invariant sites have records too. */
  expectAllSites(stretches: readonly Stretch[]): void {
    const bases = stretches.reduce((sum, { start, end }) => sum + end - start, 0);
    if (!this.sites.holdsVariantsOnly(bases)) return;
    this.report.warn(
      "the VCF seems to hold variants only and there is no mask, so pi, dxy, heterozygosity and theta are per variant and not per base, and a spectrum lacks its invariant sites (Fst and Tajima's D are unaffected); give --callable, or an all-sites VCF",
    );
  }

  private see(record: RecordCursor, readsDepths: boolean): void {
    const { lines } = record;
    this.records++;
    if (lines.soleByte(FILTER) !== DOT && !this.passes.get(lines, FILTER)) this.failing++;
    if (readsDepths && !this.hasFoundNoReads) this.lookForNoReads(record);
  }

  /**
   * Warns of a reference call that has no reads. Imputed calls have none either, so it is for the user to remove them.
   */
  private lookForNoReads({ lines, chrom, start }: RecordCursor): void {
    const { codes, kinds, fields } = this.genotypes;
    const { depth, leastDepth } = callLayout(lines);
    if (depth.length === 0) return;
    for (let sample = 0; sample < codes.length; sample++) {
      const isReference = kinds.refCopies[codes[sample]] > 0 && kinds.largestAllele[codes[sample]] === 0;
      if (!isReference || callNumber(lines, fields[sample], depth) !== 0) continue;
      const key = depth[0] === leastDepth[0] ? 'MIN_DP' : 'DP';
      this.hasFoundNoReads = true;
      this.report.warn(
        `sample ${quote(this.samples[sample])} is called as reference with ${key} 0 at ${chrom}:${start + 1}, which is how GATK and GLnexus can write a missing call; such calls count, and lower pi, dxy and heterozygosity; unless they are imputed, set them to missing with bcftools +setGT -- -t q -n . -i 'FMT/${key}=0'`,
      );
      return;
    }
  }
}
