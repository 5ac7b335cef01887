import type { ArrayWriter, StoreWriter } from '../../formats/zarr/writer.js';
import { POSITION_DIMENSION, SAMPLE_IDS } from './layout.js';

const MOST_CHUNK_ROWS = 1 << 16;
const CHUNK_COUNTS = 1 << 19;
export const COUNT_DIMENSIONS = [POSITION_DIMENSION, SAMPLE_IDS];

/** How many rows a chunk has. Chunks are small, so that a short region is quick to read. */
export function chunkRowsFor(sampleCount: number): number {
  return Math.min(MOST_CHUNK_ROWS, Math.ceil(CHUNK_COUNTS / sampleCount));
}

/** An array of counts that is written chunk by chunk, and may turn out to be needed only part of the way through. */
export class CountArray {
  /** The chunk being filled. */
  readonly values: Uint32Array;
  private readonly writer: ArrayWriter;
  private written = 0;

  /** The chunks that come before the first one written are filled with the value `before`. */
  constructor(
    store: StoreWriter,
    name: string,
    private readonly sampleCount: number,
    private readonly before = 0,
  ) {
    const rows = chunkRowsFor(sampleCount);
    this.values = new Uint32Array(rows * sampleCount);
    this.writer = store.array(name, { type: 'uint32', chunkShape: [rows, sampleCount], dimensions: COUNT_DIMENSIONS });
  }

  get isStarted(): boolean {
    return this.written > 0;
  }

  async flush(index: number): Promise<void> {
    if (this.written < index) {
      const filler = await this.writer.encode(new Uint32Array(this.values.length).fill(this.before));
      for (let earlier = this.written; earlier < index; earlier++) await this.writer.writeEncoded([earlier, 0], filler);
    }
    await this.writer.write([index, 0], this.values);
    this.written = index + 1;
  }

  finish(rowCount: number): Promise<void> {
    return this.writer.finish([rowCount, this.sampleCount]);
  }
}
