import { BLOCK_DATA_SIZE, deflateBlock, END_MARKER } from '../bgzf.js';
import { awaitedLater } from '../chunks.js';
import type { Sink } from './sink.js';

const BLOCKS_AHEAD = 16;
const DEFAULT_LEVEL = 6;

/** Compresses into another sink. Blocks hold a fixed amount of data, so the bytes never depend on timing. */
export class BgzfSink implements Sink {
  private data = Buffer.allocUnsafe(BLOCK_DATA_SIZE);
  private length = 0;
  private readonly deflating: Promise<Buffer>[] = [];
  private readonly blockStarts = [0];

  constructor(
    private readonly target: Sink,
    private readonly level = DEFAULT_LEVEL,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const piece = bytes.subarray(done, done + BLOCK_DATA_SIZE - this.length);
      this.data.set(piece, this.length);
      this.length += piece.length;
      done += piece.length;
      if (this.length === BLOCK_DATA_SIZE) await this.endBlock(BLOCKS_AHEAD);
    }
  }

  /** Compresses all that was written. Nothing may be written afterwards. */
  async finishBlocks(): Promise<void> {
    await this.endBlock(0);
  }

  /** The virtual offset of a byte of data, once blocks are finished. */
  virtualOffset(dataOffset: number): bigint {
    const blockStart = this.blockStarts[Math.floor(dataOffset / BLOCK_DATA_SIZE)];
    return (BigInt(blockStart) << 16n) | BigInt(dataOffset % BLOCK_DATA_SIZE);
  }

  async close(): Promise<void> {
    await this.finishBlocks();
    await this.target.write(END_MARKER);
    await this.target.close();
  }

  abort(): Promise<void> {
    return this.target.abort();
  }

  private async endBlock(mayStayQueued: number): Promise<void> {
    if (this.length > 0) {
      this.deflating.push(awaitedLater(deflateBlock(this.data.subarray(0, this.length), this.level)));
      this.data = Buffer.allocUnsafe(BLOCK_DATA_SIZE);
      this.length = 0;
    }
    for (const deflated of this.deflating.splice(0, this.deflating.length - mayStayQueued)) {
      const block = await deflated;
      this.blockStarts.push(this.blockStarts[this.blockStarts.length - 1] + block.length);
      await this.target.write(block);
    }
  }
}
