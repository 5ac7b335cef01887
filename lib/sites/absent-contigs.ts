// Regions on a contig that the input lacks are left out of a summary, and not taken for regions with no calls.
import type { Regions } from '../formats/side-files/regions.js';
import { InputError, listSome } from '../io/errors.js';
import { type Reporter, skipOutOf } from '../io/reporter.js';
import { noSharedContig, SAME_GENOME } from '../table/clip.js';

/** Counts the regions on contigs that the input lacks. It is an error if that is all of them. */
export function skipAbsentContigs(regions: Regions, contigs: ReadonlySet<string>, report: Reporter): void {
  const absent = regions.contigs.filter((chrom) => !contigs.has(chrom));
  if (absent.length > 0 && absent.length === regions.contigs.length)
    throw new InputError(noSharedContig(regions.file, absent, contigs));
  const count = regions.contig.filter((contig) => !contigs.has(regions.contigs[contig])).length;
  const what = `regions on contigs that the input lacks (${listSome(absent, 4)})`;
  skipOutOf(report, { of: `regions of ${regions.file}`, what, remedy: SAME_GENOME }, count, regions.length);
}
