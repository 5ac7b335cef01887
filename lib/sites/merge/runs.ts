// A run is the sorted rows of one contig in a spool, in blocks. A block has its length and the size of its counts, then
// the counts in the smallest type that holds them, the starts, the names and the strands: about nine bytes a row.
import type { Spool } from '../../io/spool.js';
import { type Batch, rowKey } from '../../table/batch.js';

export interface Run {
  readonly offset: number;
  readonly size: number;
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

/** Adds sorted rows, whose counts are whole numbers, to the run at the end of the spool. */
export function appendBlock(spool: Spool, { length, start, name, strand, counts }: Batch): void {
  const small = narrowed(counts);
  for (const part of [Uint32Array.of(length, small.BYTES_PER_ELEMENT), small, start, name, strand]) spool.append(part);
}

/** Holds one block of a run at a time. Rows before `at` are used up. */
export class RunReader {
  at = 0;
  length = 0;
  keys = new Float64Array(0);
  counts: Counts = this.keys;
  private memory = new ArrayBuffer(0);
  private offset = 0;
  private end = 0;

  /** `ranks` gives the run's name ids their order in keys. */
  constructor(
    private readonly spool: Spool,
    readonly width: number,
    private readonly ranks: Uint16Array,
  ) {}

  open({ offset, size }: Run): this {
    this.offset = offset;
    this.end = offset + size;
    this.at = this.length = 0;
    return this;
  }

  /** Reads the next block if this one is used up. False at the end of the run. */
  fill(): boolean {
    if (this.at < this.length) return true;
    if (this.offset === this.end) return false;
    const [length, countBytes] = this.read(new Uint32Array(2));
    const countsSize = length * this.width * countBytes;
    if (countsSize > this.memory.byteLength) this.memory = new ArrayBuffer(countsSize);
    if (length > this.keys.length) this.keys = new Float64Array(length);
    this.counts = this.read(countArray(countBytes, this.memory, length * this.width));

    const { buffer } = this.read(new Uint8Array(7 * length));
    const start = new Uint32Array(buffer, 0, length);
    const name = new Uint16Array(buffer, 4 * length, length);
    const strand = new Uint8Array(buffer, 6 * length, length);
    const { keys, ranks } = this;
    for (let row = 0; row < length; row++) keys[row] = rowKey(start[row], strand[row], ranks[name[row]]);
    this.at = 0;
    this.length = length;
    return true;
  }

  private read<View extends ArrayBufferView>(target: View): View {
    this.spool.read(target, this.offset);
    this.offset += target.byteLength;
    return target;
  }
}
