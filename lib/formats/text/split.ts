import { type Kernel, kernel } from '../../io/kernel.js';
import { NEWLINE, RETURN, SPACE, TAB, ZERO } from './bytes.js';

/** `tab`: every tab ends a field. `blanks`: any run of tabs and spaces does. */
export type Separator = 'tab' | 'blanks';

/** Small enough for the text and its fields to stay in the processor's cache. */
const USUAL_BYTES = 1 << 17;
/** A field or a line for every byte of this much still fits the kernel's memory. */
const MOST_KERNEL_BYTES = 1 << 18;
const PADDING = 64;

/** Splits text into lines and fields, some kilobytes at a time. Each call replaces the results of the one before. */
export class Splitter {
  // For each field: where it starts and ends in the text, and its value if it is one to nine digits, else -1.
  starts: Int32Array = new Int32Array(0);
  ends: Int32Array = this.starts;
  values: Int32Array = this.starts;
  /** For each line, the number of fields up to its end. */
  lines: Int32Array = this.starts;
  lineCount = 0;
  /** For each line, where the next starts. Undefined when that is just after its last field, as in most text. */
  private nextStarts: number[] | undefined;

  constructor(private readonly wasm: Kernel | null = kernel()) {}

  /** Splits one or more lines, starting at `from`. The text must end in a newline. */
  split(text: Buffer, from: number, separator: Separator): void {
    const to = text.indexOf(NEWLINE, Math.min(from + USUAL_BYTES, text.length - 1)) + 1;
    const { wasm } = this;
    const isDone = wasm && to - from <= MOST_KERNEL_BYTES && this.splitInKernel(wasm, text, from, to, separator);
    if (!isDone) this.splitPlainly(text, from, to, separator);
  }

  startAfter(line: number): number {
    return this.nextStarts ? this.nextStarts[line] : this.ends[this.lines[line] - 1] + 1;
  }

  private splitInKernel(wasm: Kernel, text: Buffer, from: number, to: number, separator: Separator): boolean {
    const { bytes, int32s, scratch } = wasm;
    const length = to - from;
    bytes.set(new Uint8Array(text.buffer, text.byteOffset + from, length), scratch);
    const linesAt = (scratch + length + PADDING + 15) & ~15;
    for (let at = scratch + length; at < linesAt; at++) bytes[at] = 0;
    const size = 4 * (linesAt - scratch);
    const startsAt = linesAt + size;
    const endsAt = startsAt + size;
    const valuesAt = endsAt + size;
    this.lineCount = wasm.findFields(scratch, length, Number(separator === 'blanks'), endsAt, linesAt);
    if (this.lineCount < 0) return false;
    const count = int32s[linesAt / 4 + this.lineCount - 1];
    wasm.readFields(scratch, from, count, startsAt, endsAt, valuesAt);

    this.reserve(count);
    this.lines.set(new Int32Array(bytes.buffer, linesAt, this.lineCount));
    this.starts.set(new Int32Array(bytes.buffer, startsAt, count));
    this.ends.set(new Int32Array(bytes.buffer, endsAt, count));
    this.values.set(new Int32Array(bytes.buffer, valuesAt, count));
    this.nextStarts = undefined;
    return true;
  }

  private splitPlainly(text: Buffer, from: number, to: number, separator: Separator): void {
    const blank = separator === 'blanks' ? SPACE : TAB;
    const nextStarts: number[] = (this.nextStarts = []);
    let count = 0;
    for (let at = from, start = from; at < to; at++) {
      const byte = text[at];
      if (byte > SPACE || (byte !== TAB && byte !== blank && byte !== NEWLINE)) continue;
      const end = byte === NEWLINE && at > start && text[at - 1] === RETURN ? at - 1 : at;
      this.reserve(count + nextStarts.length + 1);
      if (end > start || separator === 'tab') {
        this.starts[count] = start;
        this.ends[count] = end;
        this.values[count++] = smallInteger(text, start, end);
      }
      start = at + 1;
      if (byte === NEWLINE) this.lines[nextStarts.push(start) - 1] = count;
    }
    this.lineCount = nextStarts.length;
  }

  private reserve(count: number): void {
    if (count <= this.starts.length) return;
    this.starts = resized(this.starts, 2 * count);
    this.ends = resized(this.ends, 2 * count);
    this.values = resized(this.values, 2 * count);
    this.lines = resized(this.lines, 2 * count);
  }
}

function smallInteger(text: Buffer, start: number, end: number): number {
  if (end === start || end - start > 9) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function resized(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}
