// As much of FlatBuffers as Arrow's metadata needs. A table is the list of its fields, in the order of its schema.
import { alignedTo8 } from '../../io/buffers.js';

/** A number is any unsigned scalar. */
export type FlatField = undefined | number | string | FlatTable | { tables: readonly FlatTable[] } | FlatStructs;
export type FlatTable = readonly FlatField[];

/** A vector of structs, each of `size` 64-bit integers. */
interface FlatStructs {
  readonly longs: readonly number[];
  readonly size: number;
}

/** The result's length is a multiple of 8. */
export function encodeFlatbuffer(root: FlatTable): Buffer {
  const writer = new FlatWriter();
  writer.link(writer.reserve(4), root);
  return writer.finish();
}

class FlatWriter {
  private bytes = Buffer.alloc(2048);
  private length = 0;

  /** Everything starts at a multiple of 8, which suits every type. */
  reserve(size: number): number {
    const at = this.length;
    this.length = alignedTo8(at + size);
    if (this.length > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    return at;
  }

  /** Writes `value` further on, and points the offset at `slot` to it. */
  link(slot: number, value: Exclude<FlatField, number | undefined>): void {
    let target: number;
    if (typeof value === 'string') target = this.text(value);
    else if ('longs' in value) target = this.structs(value);
    else if ('tables' in value) target = this.tables(value.tables);
    else target = this.table(value);
    this.bytes.writeUInt32LE(target - slot, slot);
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  // Each field has eight bytes, where a little-endian integer reads the same at any width.
  private table(fields: FlatTable): number {
    const vtable = this.reserve(4 + 2 * fields.length);
    const table = this.reserve(8 + 8 * fields.length);
    this.bytes.writeUInt16LE(4 + 2 * fields.length, vtable);
    this.bytes.writeUInt16LE(8 + 8 * fields.length, vtable + 2);
    this.bytes.writeInt32LE(table - vtable, table);
    fields.forEach((field, index) => {
      if (field === undefined) return;
      const offset = 8 + 8 * index;
      this.bytes.writeUInt16LE(offset, vtable + 4 + 2 * index);
      if (typeof field === 'number') this.long(field, table + offset);
      else this.link(table + offset, field);
    });
    return table;
  }

  private text(text: string): number {
    const length = Buffer.byteLength(text);
    const at = this.vector(length, length + 1);
    this.bytes.write(text, at + 4);
    return at;
  }

  private tables(tables: readonly FlatTable[]): number {
    const at = this.vector(tables.length, 4 * tables.length);
    for (const [index, table] of tables.entries()) this.link(at + 4 + 4 * index, table);
    return at;
  }

  private structs({ longs, size }: FlatStructs): number {
    const at = this.vector(longs.length / size, 8 * longs.length);
    for (let index = 0; index < longs.length; index++) this.long(longs[index], at + 4 + 8 * index);
    return at;
  }

  private vector(count: number, byteLength: number): number {
    const at = this.reserve(8 + byteLength) + 4;
    this.bytes.writeUInt32LE(count, at);
    return at;
  }

  private long(value: number, at: number): void {
    this.bytes.writeUInt32LE(value >>> 0, at);
    if (value >= 2 ** 32) this.bytes.writeUInt32LE(Math.floor(value / 2 ** 32), at + 4);
  }
}

/** One table of a buffer. An offset that leads outside the buffer throws a `RangeError`. */
export class FlatReader {
  private readonly vtable: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly at = bytes.readUInt32LE(0),
  ) {
    this.vtable = at - bytes.readInt32LE(at);
  }

  has(field: number): boolean {
    return this.slot(field) > 0;
  }

  /** An unsigned scalar of `size` bytes; 0 if it is absent. */
  number(field: number, size: 1 | 2 | 4 | 8): number {
    const slot = this.slot(field);
    return slot === 0 ? 0 : size === 8 ? this.long(slot) : this.bytes.readUIntLE(slot, size);
  }

  table(field: number): FlatReader {
    if (!this.has(field)) throw new RangeError('a table is missing');
    return new FlatReader(this.bytes, this.follow(this.slot(field)));
  }

  text(field: number): string {
    const { from, count } = this.vector(field, 1);
    return this.bytes.toString('utf8', from, from + count);
  }

  tables(field: number): FlatReader[] {
    const { from, count } = this.vector(field, 4);
    return Array.from({ length: count }, (_, index) => new FlatReader(this.bytes, this.follow(from + 4 * index)));
  }

  /** The members of a vector of structs, each of `size` 64-bit integers, end to end. */
  longs(field: number, size: number): number[] {
    const { from, count } = this.vector(field, 8 * size);
    const longs: number[] = [];
    for (let index = 0; index < count * size; index++) longs.push(this.long(from + 8 * index));
    return longs;
  }

  private slot(field: number): number {
    const entry = 4 + 2 * field;
    const offset = entry < this.bytes.readUInt16LE(this.vtable) ? this.bytes.readUInt16LE(this.vtable + entry) : 0;
    return offset && this.at + offset;
  }

  private follow(slot: number): number {
    return slot + this.bytes.readUInt32LE(slot);
  }

  private vector(field: number, itemSize: number): { from: number; count: number } {
    if (!this.has(field)) return { from: 0, count: 0 };
    const at = this.follow(this.slot(field));
    const count = this.bytes.readUInt32LE(at);
    if (at + 4 + count * itemSize > this.bytes.length) throw new RangeError('a vector is too long');
    return { from: at + 4, count };
  }

  private long(at: number): number {
    return this.bytes.readUInt32LE(at) + 2 ** 32 * this.bytes.readUInt32LE(at + 4);
  }
}
