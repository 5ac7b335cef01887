// A run is the sorted rows of one contig in a spool, in blocks. A block has its length and the size of its counts, then
// the counts in the smallest type that holds them, the starts, the names and the strands: about nine bytes a row.
import type { Spool } from '../../io/spool.js';
import { type Batch, rowKey } from '../../table/batch.js';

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

type Counts = Uint8Array | Uint16Array | Float64Array;

const countArray = (bytes: number, memory: ArrayBuffer, length: number): Counts =>
  new (bytes === 1 ? Uint8Array : bytes === 2 ? Uint16Array : Float64Array)(memory, 0, length);

function narrowed(counts: Float64Array): Counts {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(counts.length).buffer);
  let most = 0;
  for (let at = 0; at < counts.length; at++) {
    const count = counts[at];
    bytes[at] = count;
    if (count > 0xff && count > most) most = count;
  }
  return most === 0 ? bytes : most <= 0xffff ? new Uint16Array(counts) : counts;
}

/** Adds sorted rows, whose counts are whole numbers, to the run at the end of the spool. Returns whether they fit 32 bits. */
export function appendBlock(spool: Spool, { length, start, name, strand, counts }: Batch): boolean {
  const small = narrowed(counts);
  for (const part of [Uint32Array.of(length, small.BYTES_PER_ELEMENT), small, start, name, strand]) spool.append(part);
  return small !== counts || counts.every((count) => count < 2 ** 32);
}

let lastRead = new ArrayBuffer(0);

/** Holds the next rows of a run. Rows before `at` are used up. */
export class RunReader {
  at = 0;
  length = 0;
  keys: Float64Array = new Float64Array(0);
  counts = this.keys;
  private offset = 0;
  private end = 0;

  /** `ranks` gives the run's name ids their order in keys. `edit` may change each block's counts as it is read. */
  constructor(
    private readonly spool: Spool,
    readonly width: number,
    private readonly ranks: Uint16Array,
    private readonly edit?: (counts: Float64Array) => void,
  ) {}

  open({ offset, size }: Run): this {
    this.offset = offset;
    this.end = offset + size;
    this.at = this.length = 0;
    return this;
  }

  /** Reads blocks until it holds `wanted` rows, or all that are left. False if there are none. */
  fill(wanted: number): boolean {
    while (this.length - this.at < wanted && this.offset < this.end) this.readBlock();
    return this.at < this.length;
  }

  private readBlock(): void {
    const { width, ranks } = this;
    const [length, countBytes] = new Uint32Array(this.read(8), 0, 2);
    const first = this.makeRoom(length);
    const size = length * width;
    this.counts.set(countArray(countBytes, this.read(size * countBytes), size), first * width);
    this.edit?.(this.counts.subarray(first * width, first * width + size));

    const memory = this.read(7 * length);
    const start = new Uint32Array(memory, 0, length);
    const name = new Uint16Array(memory, 4 * length, length);
    const strand = new Uint8Array(memory, 6 * length, length);
    const { keys } = this;
    for (let row = 0; row < length; row++) keys[first + row] = rowKey(start[row], strand[row], ranks[name[row]]);
    this.length = first + length;
  }

  /** Moves the unused rows to the front, and returns their number. */
  private makeRoom(more: number): number {
    const { at, length, width, keys, counts } = this;
    const left = length - at;
    if (left + more > keys.length) {
      const room = Math.ceil(1.25 * (left + more));
      this.keys = new Float64Array(room);
      this.counts = new Float64Array(room * width);
    }
    this.keys.set(keys.subarray(at, length));
    this.counts.set(counts.subarray(at * width, length * width));
    this.at = 0;
    return left;
  }

  /** Valid until any reader's next read. */
  private read(size: number): ArrayBuffer {
    if (size > lastRead.byteLength) lastRead = new ArrayBuffer(2 * size);
    this.spool.read(new Uint8Array(lastRead, 0, size), this.offset);
    this.offset += size;
    return lastRead;
  }
}
