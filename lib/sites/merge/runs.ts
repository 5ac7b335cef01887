// A run is the sorted rows of one contig in a spool, in blocks. A block has its length and the size of its counts, then
// the counts in the smallest type that holds them, the starts, the names and the strands: about nine bytes a row.
// The counts and the block are padded to eight bytes, so that its columns can be used where they are read.
import { alignedTo8 } from '../../io/buffers.js';
import type { Spool } from '../../io/spool.js';
import type { Batch } from '../../table/batch.js';
import { narrowed } from '../../table/narrow-counts.js';

export interface Run {
  readonly offset: number;
  readonly size: number;
}

/** The runs of one input, packed, since a draft assembly has a million contigs and there may be many inputs. */
export interface RunList {
  /** The names of the contigs, each followed by a line break. */
  readonly contigs: string;
  /** The offset and the size of each one's run, in turn. */
  readonly places: Float64Array;
}

export function packRuns(runs: ReadonlyMap<string, Run>): RunList {
  const places = new Float64Array(2 * runs.size);
  let at = 0;
  for (const { offset, size } of runs.values()) places.set([offset, size], 2 * at++);
  return { contigs: [...runs.keys(), ''].join('\n'), places };
}

export const contigsOf = ({ contigs }: RunList): string[] => contigs.split('\n').slice(0, -1);
export const hasRuns = ({ runs }: { readonly runs: RunList }): boolean => runs.places.length > 0;

/** Gives a function from a contig's rank to its run, if it has one. Ask for the ranks in ascending order. */
export function runsByRank(list: RunList, rankOf: ReadonlyMap<string, number>): (rank: number) => Run | undefined {
  const ranks = Int32Array.from(contigsOf(list), (contig) => rankOf.get(contig) ?? -1);
  const order = Int32Array.from(ranks.keys()).sort((a, b) => ranks[a] - ranks[b]);
  let next = 0;
  return (rank) => {
    if (next === order.length || ranks[order[next]] !== rank) return undefined;
    const at = 2 * order[next++];
    return { offset: list.places[at], size: list.places[at + 1] };
  };
}

export const HEAD_BYTES = 8;

export const blockBytes = (rows: number, countBytes: number): number =>
  HEAD_BYTES + alignedTo8(countBytes) + alignedTo8(7 * rows);

/** Adds sorted rows, whose counts are whole numbers, to the run at the end of the spool. Returns whether they fit 32 bits. */
export function appendBlock(spool: Spool, { length, start, name, strand, counts }: Batch): boolean {
  const small = narrowed(counts);
  for (const part of [Uint32Array.of(length, small.BYTES_PER_ELEMENT), small]) spool.append(part);
  spool.align();
  for (const part of [start, name, strand]) spool.append(part);
  spool.align();
  return small !== counts || counts.every((count) => count < 2 ** 32);
}
