// Builds output text as bytes, with no string for a row or a number.
import { DOT, MINUS_SIGN, NEWLINE, TAB } from './bytes.js';
import { putInteger, putPadded } from './digits.js';
import { formatF32, formatF64, percentInHundredths, POWERS_OF_TEN } from './numbers.js';
import { putRounded, putShortest, SHORTEST_ROOM } from './shortest.js';

const FULL_SIZE = 1 << 17;
/** Enough bytes for a tab and a whole number. */
const NUMBER_ROOM = 13;
const ALL_DIGITS = 17;

/** Builds lines of text as bytes, with no string per row. Calls chain: `out.text(chrom).tab().number(start)`. */
export class TextBuffer {
  private buffer = Buffer.allocUnsafe(2 * FULL_SIZE);
  private view = viewOf(this.buffer);
  private length = 0;

  /** True when it is time to `take`. */
  get isFull(): boolean {
    return this.length >= FULL_SIZE;
  }

  /** What has been written since the last call. Valid until the next write. */
  take(): Buffer {
    const taken = this.buffer.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  byte(byte: number): this {
    this.reserve(1);
    this.buffer[this.length++] = byte;
    return this;
  }

  tab(): this {
    return this.byte(TAB);
  }

  newline(): this {
    return this.byte(NEWLINE);
  }

  bytes(source: Uint8Array, from = 0, to = source.length): this {
    this.reserve(to - from);
    const { buffer } = this;
    let at = this.length;
    // Below this length the view costs more than the loop.
    if (to - from > 48) buffer.set(new Uint8Array(source.buffer, source.byteOffset + from, to - from), at);
    else for (let index = from; index < to; index++) buffer[at++] = source[index];
    this.length += to - from;
    return this;
  }

  text(text: string): this {
    this.reserve(3 * text.length);
    const { buffer, length } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) {
        this.length += buffer.write(text, length);
        return this;
      }
      buffer[length + index] = code;
    }
    this.length += text.length;
    return this;
  }

  /** Any finite number, at full precision. Fastest for counts and positions. */
  number(value: number): this {
    const small = value | 0;
    if (small !== value || small < 0) return this.putFraction(value, ALL_DIGITS) ? this : this.text(String(value));
    this.reserve(NUMBER_ROOM);
    this.length = putInteger(this.view, this.length, small);
    return this;
  }

  /** As `.tab().number(value)` for each value from `from` to `to`, and much faster. */
  numbers(values: Float64Array, from: number, to: number): this {
    this.reserve(NUMBER_ROOM * (to - from));
    const { view } = this;
    let at = this.length;
    let index = from;
    for (; index < to; index++) {
      const small = values[index] | 0;
      if (small !== values[index] || small < 0) break;
      view.setUint8(at, TAB);
      at = putInteger(view, at + 1, small);
    }
    this.length = at;
    for (; index < to; index++) this.tab().number(values[index]);
    return this;
  }

  /** For a loop too hot for the other methods. `write` is given room for `most` bytes, and returns where it stopped. */
  direct(most: number, write: (view: DataView, at: number) => number): this {
    this.reserve(most);
    this.length = write(this.view, this.length);
    return this;
  }

  /** Writes a number at full precision, with `NA`, `Inf` and `-Inf` as R and pandas read them. */
  real(value: number): this {
    if (Number.isFinite(value)) return this.number(value);
    return this.text(Number.isNaN(value) ? 'NA' : value > 0 ? 'Inf' : '-Inf');
  }

  /** As `real`, to 10 to 15 significant digits: for results that no tool sums. */
  rounded(value: number, digits = 10): this {
    if (this.putFraction(value, digits)) return this;
    return this.real(Number.isInteger(value) ? value : Number(value.toPrecision(digits)));
  }

  /** See `formatF64`. */
  f64(value: number): this {
    if ((value | 0) === value) return this.number(value);
    return this.putFraction(value, ALL_DIGITS) ? this : this.text(formatF64(value));
  }

  /** See `formatF32`. */
  f32(value: number): this {
    const size = Math.fround(Math.abs(value));
    // Up to twelve decimals, a single times a power of ten is exact in a double.
    for (let decimals = 0; size < 1e7 && decimals <= 12; decimals++) {
      const scaled = Math.round(size * POWERS_OF_TEN[decimals]);
      if (Math.fround(scaled / POWERS_OF_TEN[decimals]) !== size) continue;
      if (value < 0) this.byte(MINUS_SIGN);
      return decimals === 0 ? this.number(scaled) : this.fixedPoint(scaled, decimals);
    }
    return this.text(formatF32(value));
  }

  /** `100 * part / whole` to two decimals. Ties round to even, as modkit prints them. */
  percent(part: number, whole: number): this {
    const hundredths = percentInHundredths(part, whole);
    return Number.isFinite(hundredths) ? this.fixedPoint(hundredths, 2) : this.f64(hundredths);
  }

  /** Writes `scaled / 10^decimals` with all its decimals, of which there are 1 to 18. */
  fixedPoint(scaled: number, decimals: number): this {
    const whole = Math.floor(scaled / POWERS_OF_TEN[decimals]);
    this.number(whole)
      .byte(DOT)
      .reserve(decimals + NUMBER_ROOM);
    const { view } = this;
    let at = this.length;
    let rest = scaled - whole * POWERS_OF_TEN[decimals];
    for (let left = decimals; left > 0; left -= 4) {
      const unit = POWERS_OF_TEN[Math.max(0, left - 4)];
      const digits = Math.floor(rest / unit);
      rest -= digits * unit;
      at = putPadded(view, at, digits | 0, Math.min(4, left));
    }
    this.length = at;
    return this;
  }

  /** False for a whole number, and for the rare one that is quicker to leave to `String`. */
  private putFraction(value: number, digits: number): boolean {
    if (Math.floor(value) === value) return false;
    this.reserve(1 + SHORTEST_ROOM);
    const { view, length } = this;
    view.setUint8(length, MINUS_SIGN);
    const at = value < 0 ? length + 1 : length;
    const size = Math.abs(value);
    const end = digits === ALL_DIGITS ? putShortest(view, at, size) : putRounded(view, at, size, digits);
    if (end >= 0) this.length = end;
    return end >= 0;
  }

  private reserve(count: number): void {
    if (this.length + count > this.buffer.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafe(Math.max(2 * this.buffer.length, this.length + count));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
    this.view = viewOf(larger);
  }
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}
