import { Spool } from '../../io/spool.js';
import { type Cursor, MergeQueue } from '../../table/merge-queue.js';
import { firstWhere } from '../../table/search.js';

const BLOCK_LENGTH = 1 << 18;
const CURSOR_LENGTH = 1 << 10;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Where one family's values lie in the sorted part of a block. */
interface Slice {
  readonly from: number;
  readonly to: number;
}

/**
 * A block has four parts in the spool, each of `length` numbers: the p-values as given, their families, the negated
 * p-values sorted within each family, and the q-values of those.
 */
interface Block {
  readonly offset: number;
  readonly length: number;
  readonly slices: ReadonlyMap<number, Slice>;
}

const sortedAt = ({ offset, length }: Block): number => offset + 2 * length * BYTES;

/**
 * Benjamini-Hochberg q-values in flat memory. Each block of p-values is sorted and spooled; a merge of the blocks,
 * from the largest p down, writes each q beside its p; then each block looks its own values up.
 */
export class BenjaminiHochberg {
  private readonly spool = new Spool();
  private readonly blocks: Block[] = [];
  private readonly pValues: Float64Array;
  private readonly families: Float64Array;
  private length = 0;

  constructor(blockLength = BLOCK_LENGTH) {
    this.pValues = new Float64Array(blockLength);
    this.families = new Float64Array(blockLength);
  }

  /** Each family is adjusted by itself. NaN is a missing p-value, which does not count as a test. */
  add(pValue: number, family: number): void {
    if (this.length === this.pValues.length) this.endBlock();
    this.pValues[this.length] = pValue;
    this.families[this.length++] = family;
  }

  /** The q-values in the order of `add`, a block at a time. */
  *qValues(): Generator<Float64Array> {
    try {
      this.endBlock();
      const byFamily = new Map<number, [Block, Slice][]>();
      for (const block of this.blocks) {
        for (const [family, slice] of block.slices) {
          if (!byFamily.get(family)?.push([block, slice])) byFamily.set(family, [[block, slice]]);
        }
      }
      for (const slices of byFamily.values()) this.adjust(slices);
      for (const block of this.blocks) yield this.lookUp(block);
    } finally {
      this.spool.close();
    }
  }

  private endBlock(): void {
    const { length, spool } = this;
    const byFamily = new Map<number, number[]>();
    for (let at = 0; at < length; at++) {
      const key = -this.pValues[at];
      if (!Number.isNaN(key) && !byFamily.get(this.families[at])?.push(key)) byFamily.set(this.families[at], [key]);
    }
    const sorted = new Float64Array(length);
    const slices = new Map<number, Slice>();
    let from = 0;
    for (const [family, keys] of byFamily) {
      sorted.set(keys, from);
      sorted.subarray(from, from + keys.length).sort();
      slices.set(family, { from, to: (from += keys.length) });
    }
    this.blocks.push({ offset: spool.size, length, slices });
    for (const part of [this.pValues, this.families, sorted, sorted]) spool.append(part.subarray(0, length));
    this.length = 0;
  }

  private adjust(slices: readonly [Block, Slice][]): void {
    const tests = slices.reduce((sum, [, { from, to }]) => sum + to - from, 0);
    const queue = new MergeQueue(slices.map(([block, slice]) => new SliceCursor(this.spool, block, slice)));
    for (let rank = tests, q = 1; rank > 0; rank--) {
      q = Math.min(q, (tests / rank) * -queue.first.key);
      queue.first.setQValue(q);
      queue.advance();
    }
  }

  private lookUp({ offset, length, slices }: Block): Float64Array {
    const numbers = new Float64Array(4 * length);
    this.spool.read(numbers, offset);
    const [values, families, sorted, qValues] = [0, 1, 2, 3].map((part) =>
      numbers.subarray(part * length, (part + 1) * length),
    );
    const steps = new Map([...slices].map(([family, slice]) => [family, keepSteps(sorted, qValues, slice)]));
    for (let at = 0; at < length; at++) {
      const key = -values[at];
      const slice = Number.isNaN(key) ? undefined : steps.get(families[at]);
      if (!slice) continue;
      values[at] = qValues[firstWhere((step) => sorted[step] >= key, slice.from, slice.to)];
    }
    return values;
  }
}

/** Most neighbours share their q-value. Keeping only the last of each such run leaves a search that fits the cache. */
function keepSteps(keys: Float64Array, qValues: Float64Array, { from, to }: Slice): Slice {
  let kept = from;
  for (let at = from; at < to; at++) {
    if (at + 1 < to && qValues[at + 1] === qValues[at]) continue;
    keys[kept] = keys[at];
    qValues[kept++] = qValues[at];
  }
  return { from, to: kept };
}

/** Reads a slice's keys a page at a time, and writes the page back as q-values. */
class SliceCursor implements Cursor {
  key = Infinity;
  private page: Float64Array;
  private at = 0;
  private from: number;

  constructor(
    private readonly spool: Spool,
    private readonly block: Block,
    private readonly slice: Slice,
  ) {
    this.page = new Float64Array(Math.min(CURSOR_LENGTH, slice.to - slice.from));
    this.from = slice.from;
    this.readPage();
  }

  setQValue(q: number): void {
    this.page[this.at] = q;
  }

  advance(): void {
    if (++this.at < this.page.length) {
      this.key = this.page[this.at];
      return;
    }
    this.spool.overwrite(this.page, sortedAt(this.block) + (this.block.length + this.from) * BYTES);
    this.from += this.page.length;
    this.readPage();
  }

  private readPage(): void {
    this.page = this.page.subarray(0, this.slice.to - this.from);
    this.spool.read(this.page, sortedAt(this.block) + this.from * BYTES);
    this.at = 0;
    this.key = this.page.at(0) ?? Infinity;
  }
}
