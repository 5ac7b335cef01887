import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { awaitedLater } from '../../io/chunks.js';
import { Spool } from '../../io/spool.js';
import type { Block } from './trees.js';

const deflate = promisify(zlib.deflate);
const BLOCKS_AHEAD = 16;
/** A block below this size is compressed sooner than it could be handed to another thread. */
const SMALL_BLOCK = 1 << 11;
/** Setting up zlib's usual tables would take longer than compressing such a block. */
const FOR_SMALL_BLOCK = { windowBits: 12, memLevel: 5, chunkSize: 2 * SMALL_BLOCK };

export interface BlockOptions {
  readonly itemsPerSlot: number;
  readonly uncompressed: boolean;
}

/** Gathers items into blocks, and keeps those in a spool until their place in the file is known. Sizes are in 32-bit words. */
export class BlockSpool {
  readonly spool = new Spool();
  readonly blocks: Block[] = [];
  /** The block being filled, seen in two ways. */
  readonly words: Uint32Array;
  readonly floats: Float32Array;
  itemCount = 0;
  private filled = 0;
  private firstContig = 0;
  private contig = 0;
  private start = 0;
  private end = 0;
  private readonly pending: {
    readonly place: Omit<Block, 'offset' | 'size'>;
    readonly bytes: Promise<Buffer> | Buffer;
  }[] = [];

  /** `headOf` gives the `headSize` words that start a block. A head names one contig; without one, items name their own. */
  constructor(
    private readonly options: BlockOptions,
    private readonly itemSize: number,
    private readonly headSize = 0,
    private readonly headOf: (contig: number, start: number, end: number, count: number) => number[] = () => [],
  ) {
    this.words = new Uint32Array(headSize + itemSize * options.itemsPerSlot);
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Returns where the caller is to put the item, in `words` and `floats`. */
  add(contig: number, start: number, end: number): number {
    if (this.filled === this.options.itemsPerSlot || (this.headSize > 0 && contig !== this.contig)) this.endBlock();
    if (this.filled === 0) [this.firstContig, this.start] = [contig, start];
    this.contig = contig;
    this.end = end;
    this.itemCount++;
    return this.headSize + this.itemSize * this.filled++;
  }

  /** Call it every so often, since blocks are compressed on other threads. */
  async catchUp(ahead = BLOCKS_AHEAD): Promise<void> {
    for (const { place, bytes } of this.pending.splice(0, this.pending.length - ahead)) {
      const packed = await bytes;
      this.blocks.push({ ...place, offset: this.spool.append(packed), size: packed.length });
    }
  }

  finish(): Promise<void> {
    this.endBlock();
    return this.catchUp(0);
  }

  private endBlock(): void {
    const { firstContig, contig, start, end, filled, words } = this;
    if (filled === 0) return;
    words.set(this.headOf(contig, start, end, filled));
    const plain = Buffer.from(words.slice(0, this.headSize + this.itemSize * filled).buffer);
    this.pending.push({
      place: { firstContig, start, lastContig: contig, end },
      bytes: this.options.uncompressed ? plain : compressed(plain),
    });
    this.filled = 0;
  }
}

function compressed(plain: Buffer): Promise<Buffer> | Buffer {
  return plain.length < SMALL_BLOCK ? zlib.deflateSync(plain, FOR_SMALL_BLOCK) : awaitedLater(deflate(plain));
}
