// Which positions and strands of the reference a tool looks at: those in a motif, in one BED file and not in another.
import type { Locus } from '../../formats/alignments/source.js';
import type { Fasta } from '../../formats/fasta/fasta.js';
import { adoptFasta, type SharedFasta } from '../../formats/fasta/shared.js';
import type { Regions } from '../../formats/side-files/regions.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Motif, ON_MINUS, ON_PLUS, referenceSites } from '../../motif/reference-motif.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { noSharedContig } from '../../table/clip.js';
import { nameAt, type PackedNames, packNames } from '../../table/packed-names.js';
import { firstAbove } from '../../table/search.js';
import { type DisjointSpans, overlapsAny } from '../../table/span-set.js';

/** The spans of a BED file, by the contig's index in the reads' header and then by strand. */
export type BedSites = ReadonlyMap<number, readonly DisjointSpans[]>;

/** The sites that the user asked for, as plain data that can be sent to a worker. */
export interface SiteChoice {
  readonly contigs: PackedNames;
  readonly reference?: SharedFasta;
  readonly motifs?: readonly Motif[];
  readonly mask?: boolean;
  readonly include?: BedSites;
  readonly exclude?: BedSites;
}

/** It names no contig, which only a motif needs. */
export const ALL_SITES: SiteChoice = { contigs: packNames([]) };

const WINDOW_BITS = 12;
const WINDOW_SIZE = 1 << WINDOW_BITS;
/** Sorted reads overlap, so the windows of the last few are kept for the next. */
const WINDOWS_KEPT = 64;

const NO_MARKS = new Uint8Array(0);

interface Window {
  contig: number;
  start: number;
  marks: Uint8Array;
}

export function bedSitesOf(regions: Regions, contigs: readonly string[], report: Reporter): BedSites {
  const selection = regions.selection();
  const sites = new Map<number, DisjointSpans[]>();
  contigs.forEach((chrom, contig) => {
    const sets = selection(chrom)?.slice(PLUS, MINUS + 1);
    if (sets)
      sites.set(
        contig,
        sets.map(({ starts, ends }) => ({ starts: Uint32Array.from(starts), ends: Uint32Array.from(ends) })),
      );
  });
  if (sites.size === 0 && regions.length > 0)
    throw new InputError(noSharedContig(regions.file, regions.contigs, contigs));
  const known = new Set(contigs);
  const all = `regions of ${regions.file}`;
  report.saw(all, regions.length);
  report.skip(
    { of: all, what: `${all} on contigs that the reads lack`, remedy: "name the contigs as the reads' header does" },
    regions.contig.filter((id) => !known.has(regions.contigs[id])).length,
  );
  return sites;
}

export function touches(sites: BedSites, { contig, start, end }: Locus): boolean {
  return sites.get(contig)?.some((spans) => overlapsAny(spans, start, end)) ?? false;
}

/** Turns a `SiteChoice` into marks: a byte for each position, with a bit for each strand that is chosen there. */
export class SiteMarker {
  readonly fasta: Fasta | undefined;
  readonly motifs: readonly Motif[];
  /** Whether motifs or a BED file name the sites that are wanted. If so, unaligned calls are not wanted. */
  readonly isSelective: boolean;
  /** A window's place here is its number along the contig, modulo `WINDOWS_KEPT`. */
  private readonly windows = Array.from({ length: WINDOWS_KEPT }, (): Window => ({
    contig: -1,
    start: 0,
    marks: NO_MARKS,
  }));

  constructor(private readonly choice: SiteChoice) {
    this.fasta = choice.reference && adoptFasta(choice.reference);
    this.motifs = choice.motifs ?? [];
    this.isSelective = this.motifs.length > 0 || choice.include !== undefined;
  }

  /** Gives each motif's marks, `ON_PLUS` and `ON_MINUS`, for the positions of the locus up to the contig's end. */
  motifMarks({ contig, start, end }: Locus): Uint8Array[] {
    const { fasta, choice } = this;
    if (!fasta || this.motifs.length === 0) return [];
    const stretch = { chrom: nameAt(choice.contigs, contig), start, end };
    return this.motifs.map((motif) => referenceSites(fasta, stretch, motif, choice.mask));
  }

  /** Gives the marks of the chosen sites, with all motifs and both BED files taken into account. */
  marks(locus: Locus, motifMarks = this.motifMarks(locus)): Uint8Array {
    const { include, exclude } = this.choice;
    if (motifMarks.length === 1 && !include && !exclude && motifMarks[0].length === locus.end - locus.start)
      return motifMarks[0];
    const marks = new Uint8Array(locus.end - locus.start);
    if (motifMarks.length === 0) marks.fill(ON_PLUS | ON_MINUS);
    else marks.set(motifMarks[0]);
    for (const more of motifMarks.slice(1)) for (let at = 0; at < more.length; at++) marks[at] |= more[at];
    if (include) restrict(marks, bedMarks(include, locus), 0);
    if (exclude) restrict(marks, bedMarks(exclude, locus), ON_PLUS | ON_MINUS);
    return marks;
  }

  /**
   * Whether one site is chosen. It is quick for positions near the last one. A position below 0 stands for an unaligned
   * call.
   */
  allows(contig: number, position: number, strand: number): boolean {
    if (position < 0) return !this.isSelective;
    if (!this.isSelective && !this.choice.exclude) return true;
    return (this.marksAround(contig, position)[position & (WINDOW_SIZE - 1)] & (1 << strand)) !== 0;
  }

  /** The same for all of a read's calls at once, which is quicker. It turns the places that are not chosen to -1. */
  unplaceOthers(contig: number, places: Int32Array, count: number, strand: number): void {
    let marks: Uint8Array = NO_MARKS;
    for (let call = 0, window = -1; call < count; call++) {
      const place = places[call];
      if (place < 0) continue;
      if (place >> WINDOW_BITS !== window) {
        window = place >> WINDOW_BITS;
        marks = this.marksAround(contig, place);
      }
      places[call] = place | (((marks[place & (WINDOW_SIZE - 1)] >> strand) & 1) - 1);
    }
  }

  private marksAround(contig: number, position: number): Uint8Array {
    const start = position & -WINDOW_SIZE;
    const window = this.windows[(position >> WINDOW_BITS) & (WINDOWS_KEPT - 1)];
    if (window.start !== start || window.contig !== contig) {
      window.contig = contig;
      window.start = start;
      window.marks = this.marks({ contig, start, end: start + WINDOW_SIZE });
    }
    return window.marks;
  }
}

function bedMarks(sites: BedSites, { contig, start, end }: Locus): Uint8Array {
  const marks = new Uint8Array(end - start);
  sites.get(contig)?.forEach(({ starts, ends }, strand) => {
    for (let span = firstAbove(ends, start); span < starts.length && starts[span] < end; span++) {
      const last = Math.min(end, ends[span]);
      for (let position = Math.max(start, starts[span]); position < last; position++)
        marks[position - start] |= 1 << strand;
    }
  });
  return marks;
}

function restrict(marks: Uint8Array, others: Uint8Array, inverted: number): void {
  for (let at = 0; at < marks.length; at++) marks[at] &= others[at] ^ inverted;
}
