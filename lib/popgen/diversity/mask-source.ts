// A mask says which samples are callable at each base. This is the form that a store, a table and a BED all take.
import type { Regions } from '../../formats/side-files/regions.js';
import type { Stretch } from '../../table/contigs.js';
import type { Header } from '../../table/header.js';
import { SpanSet } from '../../table/span-set.js';
import type { MaskRows } from './mask-rows.js';

export interface MaskSource {
  readonly file: string;
  readonly header: Header;
  /** Only a BED mask has these. Nothing counts outside them, not even a record. */
  readonly intervals?: CallableIntervals;
  rowsOf(stretches: readonly Stretch[]): MaskRows;
}

export class CallableIntervals {
  /** Where each contig's last interval ends, in the file's order. */
  readonly ends: ReadonlyMap<string, number>;
  private readonly spans: ReadonlyMap<string, SpanSet>;

  constructor(readonly regions: Regions) {
    this.spans = regions.spansByContig();
    this.ends = new Map([...this.spans].map(([chrom, { ends }]) => [chrom, ends.at(-1) ?? 0]));
  }

  on(chrom: string): SpanSet {
    return this.spans.get(chrom) ?? new SpanSet([]);
  }
}
