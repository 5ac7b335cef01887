import { HASH, RETURN, ZERO } from './bytes.js';
import { unescaped } from './dialect.js';
import { decimalAt } from './numbers.js';
import { type Separator, Splitter } from './split.js';

const FEW_LINES = 128;

/** Walks the lines of a block of text, giving the fields of each as places in its bytes. Fields are numbered from 0. */
export class Fields {
  bytes: Buffer = Buffer.alloc(0);
  /** How many fields the current line has. */
  count = 0;
  lineStart = 0;
  nextStart = 0;
  private separator: Separator = 'tab';
  readonly splitter = new Splitter();
  /** The current line's first field, among those of the splitter. */
  first = 0;
  private nextLineAt = 0;
  private splitEnd = 0;

  /** Moves to just before the line at `from`. The bytes must end in a newline. */
  load(bytes: Buffer, from = 0): void {
    this.bytes = bytes;
    this.nextStart = from;
    this.nextLineAt = this.splitEnd = 0;
  }

  /** Applies from the next line on. */
  splitOn(separator: Separator): void {
    this.separator = separator;
    this.load(this.bytes, this.nextStart);
  }

  /** Moves to the next line. False at the end of the block. */
  step(): boolean {
    const { splitter } = this;
    if (this.nextLineAt === this.splitEnd) {
      if (this.nextStart >= this.bytes.length) return false;
      splitter.split(this.bytes, this.nextStart, this.separator);
      this.splitEnd = splitter.lineCount;
      this.nextLineAt = this.first = this.count = 0;
    }
    this.lineStart = this.nextStart;
    const line = this.nextLineAt++;
    this.first += this.count;
    this.count = splitter.lines[line] - this.first;
    this.nextStart = splitter.startAfter(line);
    return true;
  }

  /** How many lines from this one on are split already, and have as many fields and the same text in `keyField`. */
  countAlike(keyField: number): number {
    // A draft assembly has a few lines for each key, so looking at all the lines each time would cost their square.
    for (let most = FEW_LINES; ; most *= FEW_LINES) {
      const alike = this.splitter.countSame(this.first + keyField, this.count, this.countAsWide(keyField, most));
      if (alike < most) return alike;
    }
  }

  private countAsWide(keyField: number, most: number): number {
    const { bytes, count, splitter } = this;
    const { befores, lines } = splitter;
    const end = Math.min(this.splitEnd, this.nextLineAt - 1 + most);
    let line = this.nextLineAt;
    for (let first = this.first + count; line < end && lines[line] === first + count; line++, first += count) {
      // A comment differs from a row in its first field, and so from a key there.
      if (keyField > 0 && bytes[befores[first] + 1] === HASH) break;
    }
    return line - this.nextLineAt + 1;
  }

  /** Moves forwards or back among the lines that `countAlike` counted. */
  moveBy(lines: number): void {
    this.nextLineAt += lines;
    this.first += lines * this.count;
    this.lineStart = this.startOf(0);
    this.nextStart = this.splitter.startAfter(this.nextLineAt - 1);
  }

  /** Where the current line ends, before any CR or newline. */
  get lineEnd(): number {
    return this.nextStart - (this.bytes[this.nextStart - 2] === RETURN ? 2 : 1);
  }

  lineText(): string {
    return this.bytes.toString('utf8', this.lineStart, this.lineEnd);
  }

  /** Callers check `count` first: a field past it belongs to another line. */
  startOf(field: number): number {
    return this.splitter.befores[this.first + field] + 1;
  }

  endOf(field: number): number {
    return this.splitter.ends[this.first + field];
  }

  /** Whether a field is all digits. Unlike `smallInteger`, this looks at that field alone. */
  isDigits(field: number): boolean {
    if (field >= this.count) return false;
    const [start, end] = [this.startOf(field), this.endOf(field)];
    let at = start;
    while (at < end && this.bytes[at] >= ZERO && this.bytes[at] <= ZERO + 9) at++;
    return at === end && end > start;
  }

  /** The value of a field of one to nine digits, or else -1. The first call has the splitter convert all its fields. */
  smallInteger(field: number): number {
    return this.splitter.values[this.first + field];
  }

  text(field: number): string {
    const text = this.bytes.toString('utf8', this.startOf(field), this.endOf(field));
    return typeof this.separator === 'object' ? unescaped(text) : text;
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  /** The field's value, or NaN if it is not a finite number. */
  toNumber(field: number): number {
    const small = this.smallInteger(field);
    return small >= 0 ? small : decimalAt(this.bytes, this.startOf(field), this.endOf(field));
  }

  /** The field's only byte, or -1 if it is not one byte long. */
  soleByte(field: number): number {
    const start = this.startOf(field);
    return this.endOf(field) - start === 1 ? this.bytes[start] : -1;
  }
}

const CACHE_SLOTS = 64;

/** Remembers what the recent values of a column mean, so that a repeated one costs no string. */
export class FieldCache<T> {
  /** For a caller's own short cut: the meanings of values that are one byte long. */
  readonly ofByte = new Array<T | undefined>(256).fill(undefined);
  private readonly slots = new Array<{ key: Uint8Array; value: T } | undefined>(CACHE_SLOTS).fill(undefined);

  constructor(private readonly meaningOf: (text: string) => T) {}

  get(fields: Fields, field: number): T {
    const { bytes } = fields;
    const start = fields.startOf(field);
    const length = fields.endOf(field) - start;
    const slot = (bytes[start] + 7 * bytes[start + (length >> 1)] + 3 * bytes[start + length - 1]) & (CACHE_SLOTS - 1);
    const entry = this.slots[slot];
    if (entry?.key.length === length) {
      const { key } = entry;
      let same = 0;
      while (same < length && key[same] === bytes[start + same]) same++;
      if (same === length) return entry.value;
    }
    return this.remember(fields, field, slot);
  }

  private remember(fields: Fields, field: number, slot: number): T {
    const value = this.meaningOf(fields.text(field));
    this.slots[slot] = {
      key: new Uint8Array(fields.bytes.subarray(fields.startOf(field), fields.endOf(field))),
      value,
    };
    return value;
  }
}
