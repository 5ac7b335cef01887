import { type Kernel, kernel } from '../../io/kernel.js';
import { NEWLINE, RETURN, SPACE, TAB, ZERO } from './bytes.js';
import { type Dialect, forEachCell } from './dialect.js';

/** `tab`: every tab ends a field. `blanks`: any run of tabs and spaces does. */
export type Separator = 'tab' | 'blanks' | Dialect;

/** Small enough for the text and its fields to stay in the processor's cache. */
const USUAL_BYTES = 1 << 18;
/** A field or a line for every byte of this much still fits the kernel's memory. */
const MOST_KERNEL_BYTES = 448 << 10;
const PADDING = 64;
/** Holds a 32-bit number for each of `MOST_KERNEL_BYTES`. */
const SLOT_BYTES = 2 << 20;

/** The splitter whose results are in the kernel's memory. Most tools have only one, which then never copies them. */
let occupant: Splitter | undefined;

function takeMemory(splitter: Splitter): void {
  if (occupant !== splitter) occupant?.moveOut();
  occupant = splitter;
}

/** Splits text into lines and fields, some kilobytes at a time. Each call replaces the results of the one before. */
export class Splitter {
  /** For each field, the offset just before its first byte, and the offset just after its last. */
  befores: Int32Array = new Int32Array(0);
  ends: Int32Array = this.befores;
  /** For each line, the number of fields up to its end. */
  lines: Int32Array = this.befores;
  lineCount = 0;
  private text: Buffer = Buffer.alloc(0);
  private knownValues: Int32Array | undefined;
  /** For each line, where the next starts. Undefined when that is just after its last field, as in most text. */
  private nextStarts: number[] | undefined;
  /** Addresses in the kernel's memory, while the results are there. */
  private inKernel: { wasm: Kernel; text: number; ends: number; values: number } | undefined;

  constructor(private readonly wasm: Kernel | null = kernel()) {}

  /** Splits one or more lines, starting at `from`. The text must end in a newline. */
  split(text: Buffer, from: number, separator: Separator): void {
    const to = text.indexOf(NEWLINE, Math.min(from + USUAL_BYTES, text.length - 1)) + 1;
    const { wasm } = this;
    this.text = text;
    this.knownValues = this.nextStarts = this.inKernel = undefined;
    if (typeof separator === 'object') {
      this.splitInDialect(from, to, separator);
      return;
    }
    const isDone = wasm && to - from <= MOST_KERNEL_BYTES && this.splitInKernel(wasm, from, to, separator);
    if (!isDone) this.splitPlainly(from, to, separator);
  }

  startAfter(line: number): number {
    return this.nextStarts ? this.nextStarts[line] : this.ends[this.lines[line] - 1] + 1;
  }

  /** For each field, its value if it is one to nine digits, else -1. */
  get values(): Int32Array {
    return (this.knownValues ??= this.integers(0, 1, this.lines[this.lineCount - 1], this.inKernel?.values));
  }

  /** The same for `count` fields that are `stride` apart. Use them at once: they are in the kernel's scratch space. */
  integers(first: number, stride: number, count: number, address = this.wasm?.scratch ?? 0): Int32Array {
    if (this.inKernel) {
      const { wasm, text, ends } = this.inKernel;
      wasm.readIntegers(text, ends + 4 * first, 4 * stride, count, address);
      return new Int32Array(wasm.int32s.buffer, address, count);
    }
    const values = new Int32Array(count);
    for (let index = 0, field = first; index < count; index++, field += stride) {
      values[index] = smallInteger(this.text, this.befores[field] + 1, this.ends[field]);
    }
    return values;
  }

  /** As `integers`, in one of four parts of the scratch space, so that several columns can be held at once. */
  integersAt(slot: number, first: number, stride: number, count: number): Int32Array {
    return this.integers(first, stride, count, (this.wasm?.scratch ?? 0) + slot * SLOT_BYTES);
  }

  /** How many of those fields, from the first on, have the same text. */
  countSame(first: number, stride: number, count: number): number {
    if (this.inKernel) {
      const { wasm, text, ends } = this.inKernel;
      return wasm.countSame(text, ends + 4 * first, 4 * stride, count);
    }
    const { text, befores, ends } = this;
    const key = befores[first] + 1;
    const length = ends[first] - key;
    let same = 1;
    for (let field = first + stride; same < count; same++, field += stride) {
      const start = befores[field] + 1;
      let equal = 0;
      while (equal < length && text[start + equal] === text[key + equal]) equal++;
      if (equal < length || ends[field] - start !== length) break;
    }
    return same;
  }

  /** Copies its results out of the kernel's memory, if they are there. */
  moveOut(): void {
    if (!this.inKernel) return;
    this.knownValues = this.values.slice();
    [this.befores, this.ends, this.lines] = [this.befores.slice(), this.ends.slice(), this.lines.slice()];
    this.inKernel = undefined;
  }

  private splitInKernel(wasm: Kernel, from: number, to: number, separator: Separator): boolean {
    const { bytes, int32s, splitterMemory } = wasm;
    const { text } = this;
    takeMemory(this);
    const length = to - from;
    const isInPlace = text.buffer === bytes.buffer;
    const textAt = isInPlace ? text.byteOffset + from : splitterMemory;
    if (!isInPlace) bytes.set(new Uint8Array(text.buffer, text.byteOffset + from, length), textAt);
    const linesAt = (splitterMemory + length + PADDING + 15) & ~15;
    const size = 4 * (linesAt - splitterMemory);
    const endsAt = linesAt + size;
    this.lineCount = wasm.findFields(textAt, length, from, Number(separator === 'blanks'), endsAt, linesAt);
    if (this.lineCount < 0) return false;

    this.lines = new Int32Array(int32s.buffer, linesAt, this.lineCount);
    const count = this.lines[this.lineCount - 1];
    this.ends = new Int32Array(int32s.buffer, endsAt, count);
    this.befores = new Int32Array(int32s.buffer, endsAt - 4, count);
    this.befores[0] = from - 1;
    this.inKernel = { wasm, text: textAt - from, ends: endsAt, values: endsAt + size };
    return true;
  }

  private splitPlainly(from: number, to: number, separator: Separator): void {
    const { text } = this;
    const blank = separator === 'blanks' ? SPACE : TAB;
    let most = 0;
    for (let at = from; at < to; at++) if (text[at] <= SPACE) most++;
    const befores = (this.befores = new Int32Array(most));
    const ends = (this.ends = new Int32Array(most));
    const lines = (this.lines = new Int32Array(most));
    const nextStarts: number[] = (this.nextStarts = []);
    for (let at = from, start = from, count = 0; at < to; at++) {
      const byte = text[at];
      if (byte > SPACE || (byte !== TAB && byte !== blank && byte !== NEWLINE)) continue;
      const end = byte === NEWLINE && at > start && text[at - 1] === RETURN ? at - 1 : at;
      if (end > start || separator === 'tab') {
        befores[count] = start - 1;
        ends[count++] = end;
      }
      start = at + 1;
      if (byte === NEWLINE) lines[nextStarts.push(start) - 1] = count;
    }
    this.lineCount = nextStarts.length;
  }

  private splitInDialect(from: number, to: number, { delimiter, hasRowNames }: Dialect): void {
    const { text } = this;
    const [befores, ends, lines]: number[][] = [[], [], []];
    const nextStarts: number[] = (this.nextStarts = []);
    let isRowName = false;
    const addField = (start: number, end: number): void => {
      if (!isRowName) ends[befores.push(start - 1) - 1] = end;
      isRowName = false;
    };
    for (let start = from, newline; start < to; start = newline + 1) {
      newline = text.indexOf(NEWLINE, start);
      isRowName = hasRowNames;
      forEachCell(text, start, text[newline - 1] === RETURN ? newline - 1 : newline, delimiter.charCodeAt(0), addField);
      lines.push(ends.length);
      nextStarts.push(newline + 1);
    }
    [this.befores, this.ends, this.lines] = [befores, ends, lines].map((numbers) => Int32Array.from(numbers));
    this.lineCount = lines.length;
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
