import { Spool } from '../../io/spool.js';
import { sortByWord } from '../../stats/radix-sort.js';
import { type Cursor, MergeQueue } from '../../table/merge-queue.js';

const BLOCK_LENGTH = 1 << 18;
const CURSOR_LENGTH = 1 << 10;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Where one family's tests lie among the sorted ones of a block. */
interface Slice {
  readonly from: number;
  readonly to: number;
}

/**
 * A block has two parts in the spool, each with a number for every test: the negated p-values, sorted within each
 * family, which their q-values later replace; and the row that each came from.
 */
interface Block {
  readonly offset: number;
  readonly rows: number;
  readonly tests: number;
  readonly slices: ReadonlyMap<number, Slice>;
}

/**
 * Benjamini-Hochberg q-values in flat memory. Each block of p-values is sorted and spooled; a merge of the blocks,
 * from the largest p down, replaces each p by its q; then each block puts its values back in the order of the rows.
 */
export class BenjaminiHochberg {
  private readonly spool = new Spool();
  private readonly blocks: Block[] = [];
  private readonly pValues: Float64Array;
  private readonly families: Uint32Array;
  private length = 0;

  constructor(blockLength = BLOCK_LENGTH) {
    this.pValues = new Float64Array(blockLength);
    this.families = new Uint32Array(blockLength);
  }

  /** Each family is adjusted by itself. NaN is a missing p-value, which does not count as a test. */
  add(pValue: number, family: number): void {
    if (this.length === this.pValues.length) this.endBlock();
    // The sort goes by a number's bits, and those of -0 would make it the largest.
    this.pValues[this.length] = Math.abs(pValue);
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
      for (const block of this.blocks) yield this.inRowOrder(block);
    } finally {
      this.spool.close();
    }
  }

  private endBlock(): void {
    const { length, spool, pValues, families } = this;
    const tested = new Uint32Array(length);
    let tests = 0;
    for (let row = 0; row < length; row++) if (!Number.isNaN(pValues[row])) tested[tests++] = row;
    const words = new Uint32Array(pValues.buffer);
    const rows = sortByWord(sortByWord(sortByWord(tested.subarray(0, tests), words, 0, 2), words, 1, 2), families);

    const keys = new Float64Array(tests);
    const slices = new Map<number, Slice>();
    for (let from = 0, to = 0; from < tests; from = to) {
      const family = families[rows[from]];
      for (; to < tests && families[rows[to]] === family; to++) keys[to] = -pValues[rows[to]];
      slices.set(family, { from, to });
    }
    this.blocks.push({ offset: spool.append(keys), rows: length, tests, slices });
    spool.append(rows);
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

  private inRowOrder(block: Block): Float64Array {
    const [sorted, rows] = [new Float64Array(block.tests), new Uint32Array(block.tests)];
    this.spool.read(sorted, block.offset);
    this.spool.read(rows, block.offset + sorted.byteLength);
    const qValues = new Float64Array(block.rows).fill(NaN);
    for (let test = 0; test < rows.length; test++) qValues[rows[test]] = sorted[test];
    return qValues;
  }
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
    this.spool.overwrite(this.page, this.block.offset + this.from * BYTES);
    this.from += this.page.length;
    this.readPage();
  }

  private readPage(): void {
    this.page = this.page.subarray(0, this.slice.to - this.from);
    this.spool.read(this.page, this.block.offset + this.from * BYTES);
    this.at = 0;
    this.key = this.page.at(0) ?? Infinity;
  }
}
