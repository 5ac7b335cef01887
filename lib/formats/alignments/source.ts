// What BAM, SAM and CRAM have in common: a header, then blocks of whole records in BAM's encoding.
import type { BlockGroup } from '../../io/bgzf.js';
import type { Chunks } from '../../io/chunks.js';
import type { Reporter } from '../../io/reporter.js';
import type { Span } from '../../table/region.js';
import type { AlignmentHeader } from '../bam/header.js';
import type { Fasta } from '../fasta/fasta.js';

/** A span of the header's contig of that index. */
export interface Locus extends Span {
  readonly contig: number;
}

export interface Alignments {
  /** What messages call the input. */
  readonly name: string;
  readonly header: AlignmentHeader;
  /** All records. `again` says that another reading will follow this one. */
  read(again: boolean): Chunks;
  openIndex(): Promise<AlignmentIndex | undefined>;
}

export interface AlignmentIndex {
  hasRecords(contig: number): boolean;
  /** The records that overlap `locus`, and perhaps others. */
  read(locus: Locus): Chunks;
  /** The same, or else all placed records and perhaps the unplaced, in stretches that can be read side by side. */
  strata(locus: Locus | undefined, withUnplaced: boolean): Stratum[];
}

export interface Stratum {
  /** Compressed bytes, which stand in for the number of records. */
  readonly size: number;
  readonly blocks: Chunks;
}

/** Inflates groups in order, with up to `ahead` under way. */
export type Inflater = (groups: AsyncIterable<BlockGroup>, file: string, ahead?: number) => Chunks;

export interface OpenOptions {
  readonly inflate: Inflater;
  readonly reference?: Fasta;
  readonly report: Reporter;
}

/** Cuts ascending `places` into at most `most` stretches of about equal length. Each is a pair of indexes. */
export function spread(places: readonly number[], most: number): [number, number][] {
  const last = places.length - 1;
  const stretches: [number, number][] = [];
  for (let first = 0, next = 1; next <= last; next++) {
    if (next < last && (places[next] - places[first]) * most <= places[last] - places[0]) continue;
    stretches.push([first, next]);
    first = next;
  }
  return stretches;
}
