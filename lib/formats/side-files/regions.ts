import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import type { Selection } from '../../table/clip.js';
import { SpanSet } from '../../table/span-set.js';

/** Regions in file order. Held by column, as there may be millions. */
export class Regions {
  readonly contigs: string[] = [];
  /** Indexes into `contigs`. */
  readonly contig: number[] = [];
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly strand: number[] = [];
  /** The names of the columns after the third: the header's, else `name`, `score`, `strand`, `column_7`… */
  extraColumns: string[] = [];
  /** Those columns' cells. */
  extras: string[][] = [];
  hasHeader = false;

  constructor(readonly file: string) {}

  get length(): number {
    return this.start.length;
  }

  chromOf(region: number): string {
    return this.contigs[this.contig[region]];
  }

  /** The cell under `name`, or else in the fourth column. Undefined if the file has only three. */
  nameOf(region: number): string | undefined {
    const column = this.extraColumns.findIndex((title) => /^(region_)?name$/i.test(title));
    return this.extras.at(Math.max(0, column))?.[region];
  }

  /** Each contig's regions, in file order. */
  byContig(): Map<string, number[]> {
    const lists = this.contigs.map((): number[] => []);
    this.contig.forEach((contig, region) => lists[contig].push(region));
    return new Map(this.contigs.map((chrom, contig) => [chrom, lists[contig]]));
  }

  /** The positions covered, whatever the strand. */
  spansByContig(): Map<string, SpanSet> {
    return new Map([...this.byContig()].map(([chrom, regions]) => [chrom, this.spansOf(regions)]));
  }

  /** The positions covered. A region with a strand holds that strand, and rows that have none. */
  selection(): Selection {
    const setsOf = (regions: number[]): SpanSet[] =>
      [PLUS, MINUS, NO_STRAND].map((strand) =>
        this.spansOf(regions.filter((region) => strandsAgree(strand, this.strand[region]))),
      );
    const sets = new Map([...this.byContig()].map(([chrom, regions]) => [chrom, setsOf(regions)]));
    return (chrom) => sets.get(chrom);
  }

  private spansOf(regions: readonly number[]): SpanSet {
    return new SpanSet(regions.map((region) => ({ start: this.start[region], end: this.end[region] })));
  }
}

export function strandsAgree(a: number, b: number): boolean {
  return a === b || a === NO_STRAND || b === NO_STRAND;
}
