// The secondary table of a D4 track: runs of the values that its dictionary lacks.
import zlib from 'node:zlib';
import { InputError } from '../../io/errors.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { asInteger, asName, listOf, member } from '../json/shape.js';
import type { Container, Directory, Entry } from './container.js';

const RECORD_SIZE = 10;
const BLOCK_HEADER_SIZE = 12;

export class SecondaryTable {
  /** Each contig's streams, in order of position. */
  private readonly streams = new Map<string, Entry[]>();
  private readonly isDeflated: boolean;

  constructor(
    private readonly container: Container,
    directory: Directory,
    contigs: Iterable<string>,
  ) {
    const metadata = container.metadata(directory);
    const compression = member(metadata, 'compression') ?? 'NoCompression';
    this.isDeflated = member(compression, 'Deflate') !== undefined;
    const isKnown = member(metadata, 'format') === 'SimpleKV' && member(metadata, 'record_format') === 'range';
    const partitions = listOf(member(metadata, 'partitions'), (partition) => {
      const [chrom, start] = [asName(member(partition, '0')), asInteger(member(partition, '1'))];
      return chrom === undefined || start === undefined ? undefined : { chrom, start };
    });
    if (!partitions) container.fail('its secondary table lists no partitions');
    if (!isKnown || (!this.isDeflated && compression !== 'NoCompression')) {
      const kind = JSON.stringify([member(metadata, 'format'), member(metadata, 'record_format'), compression]);
      const problem = `its secondary table is of a kind that is not read, ${kind.slice(0, 100)}`;
      throw new InputError(`${problem}; write it as a bedGraph, with d4tools view`, { file: container.file });
    }
    for (const chrom of contigs) this.streams.set(chrom, []);
    for (const [index, { chrom }] of [...partitions.entries()].sort(([, a], [, b]) => a.start - b.start)) {
      const streams = this.streams.get(chrom) ?? container.fail('its secondary table names an unknown contig');
      streams.push(container.entry(directory, String(index), 'stream'));
    }
  }

  open(chrom: string): RecordCursor {
    return new RecordCursor(this.records(chrom), this.container);
  }

  /** Buffers of whole records. */
  private *records(chrom: string): Generator<Buffer, undefined> {
    for (const stream of this.streams.get(chrom) ?? []) {
      const frames = this.container.frames(stream);
      yield* this.isDeflated ? this.inflated(frames) : this.joined(frames);
    }
    return undefined;
  }

  private *joined(frames: Iterable<Buffer>): Generator<Buffer> {
    let rest: Buffer = Buffer.alloc(0);
    for (const frame of frames) {
      const bytes = rest.length === 0 ? frame : Buffer.concat([rest, frame]);
      const whole = bytes.length - (bytes.length % RECORD_SIZE);
      yield bytes.subarray(0, whole);
      rest = bytes.subarray(whole);
    }
    if (rest.some((byte) => byte !== 0)) this.container.fail('a record is incomplete');
  }

  private *inflated(frames: Iterable<Buffer>): Generator<Buffer> {
    let flagSize = 1;
    for (const frame of frames) {
      const isPlain = flagSize === 1 && frame[0] === 1;
      const block = frame.subarray(flagSize);
      flagSize = 0;
      if (block.length < BLOCK_HEADER_SIZE && block.every((byte) => byte === 0)) continue;
      const size = block.length < BLOCK_HEADER_SIZE ? Infinity : RECORD_SIZE * block.readUInt32LE(8);
      if (size === 0) continue;
      const data = block.subarray(BLOCK_HEADER_SIZE);
      const records = isPlain ? data.subarray(0, size) : inflate(data, Math.min(size, MAX_RECORD_BYTES));
      yield records?.length === size ? records : this.container.fail('a block of records cannot be inflated');
    }
  }
}

function inflate(data: Buffer, maxOutputLength: number): Buffer | undefined {
  try {
    return zlib.inflateRawSync(data, { maxOutputLength });
  } catch {
    return undefined;
  }
}

/** Walks one contig's records. */
export class RecordCursor {
  private records: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private lastEnd = 0;

  constructor(
    private readonly buffers: Iterator<Buffer, undefined>,
    private readonly container: Container,
  ) {}

  /** Writes the records' values over those cells of `target`, which starts at `origin`, that hold `escape`. */
  overlay(origin: number, target: Float64Array, escape: number): void {
    while (!this.overlayBuffer(origin, target, escape)) {
      const { value: buffer } = this.buffers.next();
      if (!buffer) return;
      this.records = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
      this.at = 0;
    }
  }

  /** True once a record reaches past the target. */
  private overlayBuffer(origin: number, target: Float64Array, escape: number): boolean {
    const { records } = this;
    const size = records.byteLength;
    let { at, lastEnd } = this;
    for (; at < size; at += RECORD_SIZE) {
      const start = records.getUint32(at, true) - 1;
      if (start < 0) continue;
      if (start < lastEnd) this.container.fail('its records are out of order');
      const end = start + records.getUint16(at + 4, true) + 1;
      const value = records.getInt32(at + 6, true);
      const stop = Math.min(end - origin, target.length);
      for (let cell = Math.max(0, start - origin); cell < stop; cell++) {
        if (target[cell] === escape) target[cell] = value;
      }
      if (end - origin > target.length) break;
      lastEnd = end;
    }
    this.at = at;
    this.lastEnd = lastEnd;
    return at < size;
  }
}
