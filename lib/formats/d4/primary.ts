// The primary table of a D4 track: a code of a few bits for every base.
import type { DepthReader } from '../depth/track.js';
import { asInteger, listOf, member } from '../json/shape.js';
import type { Container, Entry } from './container.js';

const MOST_CODES = 2 ** 20;
/** Holds the codes of `MOST_BASES`, at any width. */
const WINDOW_SIZE = 1 << 16;

function dictionaryOf(description: unknown): Int32Array | undefined {
  const listed = listOf(member(description, 'Dictionary', 'i2v_map'), (value) => asInteger(value));
  const low = asInteger(member(description, 'SimpleRange', 'low')) ?? NaN;
  const length = listed?.length ?? (asInteger(member(description, 'SimpleRange', 'high')) ?? NaN) - low;
  if (!(length >= 1 && length <= MOST_CODES)) return undefined;
  return Int32Array.from({ length }, (_, code) => listed?.[code] ?? low + code);
}

export class PrimaryTable {
  /** The value of the all-ones code, which the secondary table may replace. */
  readonly escape: number;
  private readonly dictionary: Int32Array;
  private readonly bits: number;
  private readonly starts = new Map<string, number>();
  private readonly end: number;
  // A code is read as part of a word, which may reach three bytes past it.
  private readonly window = new Uint8Array(WINDOW_SIZE + 3);
  private readonly words = new DataView(this.window.buffer);
  private windowStart = 0;
  private windowEnd = 0;

  constructor(
    private readonly container: Container,
    blob: Entry,
    dictionary: unknown,
    lengths: ReadonlyMap<string, number>,
  ) {
    this.dictionary = dictionaryOf(dictionary) ?? container.fail('its dictionary cannot be read');
    this.bits = 31 - Math.clz32(this.dictionary.length);
    this.escape = this.dictionary[2 ** this.bits - 1];
    this.end = blob.offset;
    for (const [chrom, length] of lengths) {
      this.starts.set(chrom, this.end);
      this.end += Math.ceil((length * this.bits) / 8);
    }
    if (this.end > blob.offset + blob.size) container.fail('its primary table is too short for its contigs');
    if (this.bits > 0) container.checkRange(blob.offset, blob.size);
  }

  open(chrom: string): DepthReader {
    const { bits, escape } = this;
    const origin = this.starts.get(chrom) ?? 0;
    if (bits === 0) return (_, target) => target.fill(escape);
    return (start, target) => {
      const from = origin + Math.floor((start * bits) / 8);
      this.load(from, origin + Math.ceil(((start + target.length) * bits) / 8));
      unpack(this.words, 8 * (from - this.windowStart) + ((start * bits) % 8), bits, this.dictionary, target);
    };
  }

  private load(from: number, to: number): void {
    if (from >= this.windowStart && to <= this.windowEnd) return;
    this.windowStart = from;
    this.windowEnd = Math.min(from + WINDOW_SIZE, this.end);
    this.container.data.read(this.window.subarray(0, this.windowEnd - from), from);
  }
}

function unpack(words: DataView, firstBit: number, bits: number, dictionary: Int32Array, target: Float64Array): void {
  const mask = (1 << bits) - 1;
  const { length } = target;
  for (let base = 0, bit = firstBit | 0; base < length; base++, bit = (bit + bits) | 0) {
    target[base] = dictionary[(words.getInt32(bit >> 3, true) >> (bit & 7)) & mask];
  }
}
