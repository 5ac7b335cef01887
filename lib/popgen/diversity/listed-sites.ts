// The bases that --sites-file lets count.
import type { SiteList } from '../../formats/side-files/site-list.js';
import { InputError, listSome } from '../../io/errors.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import { SAME_GENOME } from '../../table/clip.js';
import type { DisjointSpans } from '../../table/span-set.js';
import type { Scope } from './scope.js';

const NOWHERE: DisjointSpans = { starts: [], ends: [] };

export function checkSiteList({ file, byContig }: SiteList, { contigs, lengths }: Scope, report: Reporter): void {
  const absent = [...byContig.keys()].filter((chrom) => !contigs.has(chrom));
  const stretchesOn = (chroms: Iterable<string>): number =>
    [...chroms].reduce((sum, chrom) => sum + (byContig.get(chrom)?.starts.length ?? 0), 0);
  const of = `stretches of ${file}`;
  const what = `${of} on contigs that the VCF lacks (${listSome(absent, 3)})`;
  skipOutOf(report, { of, what, remedy: SAME_GENOME }, stretchesOn(absent), stretchesOn(byContig.keys()));
  for (const [chrom, { starts }] of byContig) {
    const length = lengths.get(chrom) ?? Infinity;
    if (starts.length > 0 && starts[starts.length - 1] >= length)
      report.warn(`${file}: lists sites past the end of ${chrom}, which has ${length} bases; is it of this reference?`);
  }
  if (absent.length === byContig.size)
    throw new InputError(
      `names no contig of the VCF: it has ${listSome(absent, 3)}, and the VCF has ${listSome(contigs, 3)}`,
      { file },
    );
}

/** Moves along a contig, knowing whether the base is listed. With no list, every base is. */
export class ListedSites {
  isListed = true;
  /** Where `isListed` changes next. */
  nextEdge = Infinity;
  private spans = NOWHERE;
  private span = 0;

  constructor(private readonly list: SiteList | undefined) {}

  beginContig(chrom: string): void {
    if (!this.list) return;
    this.spans = this.list.byContig.get(chrom) ?? NOWHERE;
    this.span = this.nextEdge = 0;
  }

  moveTo(position: number): void {
    if (position < this.nextEdge) return;
    const { starts, ends } = this.spans;
    while (this.span < ends.length && ends[this.span] <= position) this.span++;
    this.isListed = this.span < ends.length && starts[this.span] <= position;
    this.nextEdge = this.span === ends.length ? Infinity : (this.isListed ? ends : starts)[this.span];
  }
}
