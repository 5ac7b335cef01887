// A run is the sorted rows of one contig in a spool, as variable-length integers: the step from the previous start,
// the name and strand, then the counts. A row of a methylation file takes about five bytes.
import type { Spool } from '../../io/spool.js';
import { rowKey } from '../../table/batch.js';
import type { Cursor } from '../../table/merge-queue.js';

export interface Run {
  readonly offset: number;
  readonly size: number;
}

const MORE = 0x80;
const BUFFER_SIZE = 1 << 16;
const mostRowBytes = (width: number): number => 8 * (width + 2);

export class RunWriter {
  private readonly buffer: Uint8Array;
  private length = 0;
  private offset: number;
  private start = 0;

  constructor(
    private readonly spool: Spool,
    private readonly width: number,
  ) {
    this.buffer = new Uint8Array(BUFFER_SIZE + mostRowBytes(width));
    this.offset = spool.size;
  }

  add(start: number, name: number, strand: number, counts: Float64Array, at: number): void {
    this.put(start - this.start);
    this.put(name * 4 + strand);
    for (let column = 0; column < this.width; column++) this.put(counts[at + column]);
    this.start = start;
    if (this.length >= BUFFER_SIZE) this.flush();
  }

  /** Ends the run, and begins the next. */
  endRun(): Run {
    this.flush();
    const run = { offset: this.offset, size: this.spool.size - this.offset };
    this.offset = this.spool.size;
    this.start = 0;
    return run;
  }

  private put(value: number): void {
    let rest = value;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) this.buffer[this.length++] = rest | MORE;
    this.buffer[this.length++] = rest;
  }

  private flush(): void {
    this.spool.append(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}

export class RunCursor implements Cursor {
  key = Infinity;
  start = 0;
  name = 0;
  strand = 0;
  readonly counts: Float64Array;
  private readonly buffer: Uint8Array;
  private at = 0;
  private filled = 0;
  private offset = 0;
  private end = 0;

  /** `ranks` orders the run's name ids. */
  constructor(
    private readonly spool: Spool,
    width: number,
    private readonly ranks: Uint16Array,
    bufferSize = BUFFER_SIZE,
  ) {
    this.counts = new Float64Array(width);
    this.buffer = new Uint8Array(Math.min(bufferSize, BUFFER_SIZE) + mostRowBytes(width));
  }

  /** Moves to the first row of a run. */
  open({ offset, size }: Run): this {
    this.offset = offset;
    this.end = offset + size;
    this.at = this.filled = this.start = 0;
    this.advance();
    return this;
  }

  advance(): void {
    const { counts } = this;
    if (this.filled - this.at < mostRowBytes(counts.length) && this.offset < this.end) this.refill();
    if (this.at === this.filled) {
      this.key = Infinity;
      return;
    }
    this.start += this.get();
    const kind = this.get();
    this.name = kind >> 2;
    this.strand = kind & 3;
    for (let column = 0; column < counts.length; column++) counts[column] = this.get();
    this.key = rowKey(this.start, this.strand, this.ranks[this.name]);
  }

  private get(): number {
    let byte = this.buffer[this.at++];
    let value = byte & ~MORE;
    for (let scale = MORE; byte >= MORE; scale *= MORE) {
      byte = this.buffer[this.at++];
      value += (byte & ~MORE) * scale;
    }
    return value;
  }

  private refill(): void {
    const kept = this.filled - this.at;
    const count = Math.min(this.buffer.length - kept, this.end - this.offset);
    this.buffer.copyWithin(0, this.at, this.filled);
    this.spool.read(this.buffer.subarray(kept, kept + count), this.offset);
    this.offset += count;
    this.at = 0;
    this.filled = kept + count;
  }
}
