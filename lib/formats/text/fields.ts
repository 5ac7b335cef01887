import { NEWLINE, RETURN, SPACE, TAB, ZERO } from './bytes.js';
import { decimalAt } from './numbers.js';

/** `tab`: every tab ends a field. `blanks`: any run of tabs and spaces does. */
export type Separator = 'tab' | 'blanks';

const NOT_A_SMALL_INTEGER = -1;
const SMALL_DIGITS = 9;

/** The fields of one line, as places in its bytes. Fields are numbered from 0. */
export class Fields {
  bytes: Buffer = Buffer.alloc(0);
  count = 0;
  starts: Int32Array = new Int32Array(32);
  ends: Int32Array = new Int32Array(32);
  /** Most fields are small whole numbers, so their values are worked out in the same pass that finds them. */
  protected values: Int32Array = new Int32Array(32);

  /** Splits the line at `from`, which must end in a newline, and returns where the next line starts. */
  split(from: number, separator: Separator): number {
    const { bytes } = this;
    const onBlanks = separator === 'blanks';
    let { starts, ends, values } = this;
    let count = 0;
    let at = from;
    let byte;
    do {
      const start = at;
      let value = 0;
      byte = bytes[at++];
      for (let digit = byte - ZERO; digit >>> 0 <= 9; digit = byte - ZERO) {
        value = (Math.imul(value, 10) + digit) | 0;
        byte = bytes[at++];
      }
      let end = at - 1;
      if (byte !== TAB && byte !== NEWLINE && !(onBlanks && byte === SPACE)) {
        const afterDigits = end;
        do byte = bytes[at++];
        while (byte > SPACE || (byte !== TAB && byte !== NEWLINE && !(onBlanks && byte === SPACE)));
        end = at - 1;
        if (byte === NEWLINE && bytes[end - 1] === RETURN) end--;
        if (end > afterDigits) value = NOT_A_SMALL_INTEGER;
      }
      if ((end - start - 1) >>> 0 >= SMALL_DIGITS) {
        if (end === start && onBlanks) continue;
        value = NOT_A_SMALL_INTEGER;
      }
      if (count === starts.length) {
        this.grow();
        ({ starts, ends, values } = this);
      }
      starts[count] = start;
      ends[count] = end;
      values[count++] = value;
    } while (byte !== NEWLINE);
    this.count = count;
    return at;
  }

  text(field: number): string {
    return this.bytes.toString('utf8', this.starts[field], this.ends[field]);
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  /** The field's value, or NaN if it is not a finite number. */
  toNumber(field: number): number {
    const small = this.values[field];
    return small >= 0 ? small : decimalAt(this.bytes, this.starts[field], this.ends[field]);
  }

  /** The field's only byte, or -1 if it is not one byte long. */
  soleByte(field: number): number {
    const start = this.starts[field];
    return this.ends[field] - start === 1 ? this.bytes[start] : -1;
  }

  private grow(): void {
    const doubled = (array: Int32Array): Int32Array => {
      const larger = new Int32Array(2 * array.length);
      larger.set(array);
      return larger;
    };
    this.starts = doubled(this.starts);
    this.ends = doubled(this.ends);
    this.values = doubled(this.values);
  }
}

const CACHE_SLOTS = 64;

/** Remembers what the recent values of a column mean, so that a repeated one costs no string. */
export class FieldCache<T> {
  private readonly slots = new Array<{ key: Uint8Array; value: T } | undefined>(CACHE_SLOTS).fill(undefined);

  constructor(private readonly meaningOf: (text: string) => T) {}

  get(fields: Fields, field: number): T {
    const { bytes } = fields;
    const start = fields.starts[field];
    const length = fields.ends[field] - start;
    const slot = (bytes[start] + 7 * bytes[start + (length >> 1)] + 3 * bytes[start + length - 1]) & (CACHE_SLOTS - 1);
    const entry = this.slots[slot];
    if (entry?.key.length === length) {
      const { key } = entry;
      let same = 0;
      while (same < length && key[same] === bytes[start + same]) same++;
      if (same === length) return entry.value;
    }
    const value = this.meaningOf(fields.text(field));
    this.slots[slot] = { key: new Uint8Array(bytes.subarray(start, start + length)), value };
    return value;
  }
}
