// Reads the runs that runs.ts writes.
import { alignedTo8 } from '../../io/buffers.js';
import type { Spool } from '../../io/spool.js';
import { rowKey } from '../../table/batch.js';
import { type NarrowCounts, narrowView } from '../../table/narrow-counts.js';
import { blockBytes, HEAD_BYTES, type Run } from './runs.js';

/** One read then serves many contigs of a draft assembly. Each of 10,000 inputs holds this much. */
const READ_AHEAD = 1024;

/** Reads a run a block at a time, as it lies in the spool. Rows before `at` are used up. */
export class BlockReader {
  at = 0;
  length = 0;
  start = new Uint32Array(0);
  /** The run's own ids. */
  name = new Uint16Array(0);
  strand = new Uint8Array(0);
  counts: NarrowCounts = this.strand;
  private memory = new DataView(new ArrayBuffer(0));
  /** The part of the spool that `memory` holds. */
  private loadedFrom = 0;
  private loadedTo = 0;
  private offset = 0;
  private end = 0;

  /** `ranks` gives the run's name ids their order among those of all the inputs. */
  constructor(
    private readonly spool: Spool,
    readonly width: number,
    readonly ranks: Uint16Array,
  ) {}

  open({ offset, size }: Run): this {
    this.offset = offset;
    this.end = offset + size;
    this.at = this.length = 0;
    return this;
  }

  /** Reads the next block if this one is used up. False if no rows are left. */
  fill(): boolean {
    if (this.at < this.length) return true;
    if (this.offset === this.end) return false;
    const head = this.load(HEAD_BYTES);
    const [length, countBytes] = [this.memory.getUint32(head, true), this.memory.getUint32(head + 4, true)];
    const size = length * this.width;
    const first = this.load(blockBytes(length, size * countBytes)) + HEAD_BYTES;
    const { buffer } = this.memory;
    const places = first + alignedTo8(size * countBytes);
    this.counts = narrowView(countBytes, buffer, size, first);
    this.start = new Uint32Array(buffer, places, length);
    this.name = new Uint16Array(buffer, places + 4 * length, length);
    this.strand = new Uint8Array(buffer, places + 6 * length, length);
    this.offset += blockBytes(length, size * countBytes);
    this.at = 0;
    this.length = length;
    return true;
  }

  /** Brings so many bytes from `offset` on into memory, and returns where they are. */
  private load(bytes: number): number {
    const { spool, offset } = this;
    if (offset >= this.loadedFrom && offset + bytes <= this.loadedTo) return offset - this.loadedFrom;
    const length = Math.min(bytes + READ_AHEAD, spool.size - offset);
    if (length > this.memory.byteLength) this.memory = new DataView(new ArrayBuffer(length));
    spool.read(new Uint8Array(this.memory.buffer, 0, length), offset);
    [this.loadedFrom, this.loadedTo] = [offset, offset + length];
    return 0;
  }
}

/** Holds the next rows of a run, as keys and doubles. Rows before `at` are used up. */
export class RunReader {
  at = 0;
  length = 0;
  keys: Float64Array = new Float64Array(0);
  counts = this.keys;
  private readonly blocks: BlockReader;

  /** `edit` may change each block's counts as it is read. */
  constructor(
    spool: Spool,
    readonly width: number,
    ranks: Uint16Array,
    private readonly edit?: (counts: Float64Array) => void,
  ) {
    this.blocks = new BlockReader(spool, width, ranks);
  }

  open(run: Run): this {
    this.blocks.open(run);
    this.at = this.length = 0;
    return this;
  }

  /** Reads blocks until it holds `wanted` rows, or all that are left. False if there are none. */
  fill(wanted: number): boolean {
    while (this.length - this.at < wanted && this.blocks.fill()) this.takeBlock();
    return this.at < this.length;
  }

  private takeBlock(): void {
    const { length, width, ranks, start, name, strand, counts } = this.blocks;
    const first = this.makeRoom(length);
    this.counts.set(counts, first * width);
    this.edit?.(this.counts.subarray(first * width, (first + length) * width));
    const { keys } = this;
    for (let row = 0; row < length; row++) keys[first + row] = rowKey(start[row], strand[row], ranks[name[row]]);
    this.length = first + length;
    this.blocks.at = length;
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
}
