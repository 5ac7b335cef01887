// A slice keeps each field of its records as a series of values. @gmod/cram inflates the blocks and knows the codecs.
import type { CramFile } from '@gmod/cram';

export type Container = ReturnType<CramFile['getContainerAtPosition']>;
export type Slice = ReturnType<Container['getSlice']>;
export type Scheme = NonNullable<Awaited<ReturnType<Container['getCompressionScheme']>>>;
type Block = Awaited<ReturnType<Slice['getBlocks']>>[number];
type Codec = ReturnType<Scheme['getCodecForTag']>;
type Cursors = Parameters<Codec['decode']>[2];
type Cursor = Cursors['coreBlock'];

// The names are those of section 8.4 of the CRAM specification.
type SeriesName = Parameters<Scheme['getCodecForDataSeries']>[0];
type ArrayName = 'RN' | 'IN' | 'SC' | 'BB' | 'QQ';

/** Gives the next value of any series. They may share blocks, so they must be read in the specification's order. */
export class DataSeries {
  private readonly core: Block;
  private readonly external: Record<number, Block> = {};
  private readonly places = new Map<number, Cursor>();
  private readonly cursors: Cursors = {
    lastAlignmentStart: 0,
    coreBlock: { bitPosition: 7, bytePosition: 0 },
    externalBlocks: { getCursor: (id) => this.cursorIn(id) },
  };

  constructor(
    readonly scheme: Scheme,
    blocks: readonly Block[],
  ) {
    this.core = blocks.find(({ contentType }) => contentType === 'CORE_DATA') ?? blocks[0];
    for (const block of blocks.filter(({ contentType }) => contentType === 'EXTERNAL_DATA')) {
      this.external[block.contentId] = block;
      this.places.set(block.contentId, { bitPosition: 7, bytePosition: 0 });
    }
  }

  number(name: Exclude<SeriesName, ArrayName>): number {
    return this.codec(name).decode(this.core, this.external, this.cursors) as number;
  }

  array(name: ArrayName): Uint8Array {
    return this.codec(name).decode(this.core, this.external, this.cursors) as Uint8Array;
  }

  /** The next `count` bases or qualities. */
  bytes(name: 'BA' | 'QS', count: number): Uint8Array {
    if (count === 0) return new Uint8Array(0);
    const stretch = this.codec(name).getBytesSubarray(this.external, this.cursors, count);
    return stretch ?? new Uint8Array(count).map(() => this.number(name));
  }

  /** `id` is a tag's name and type. The value is in BAM's encoding. */
  tag(id: string): Uint8Array {
    const value = this.scheme.getCodecForTag(id).decode(this.core, this.external, this.cursors);
    if (value instanceof Uint8Array) return value;
    throw new Error(`tag ${id} is not stored as bytes`);
  }

  /** The whole of an external block. */
  block(id: number): Uint8Array {
    this.cursorIn(id);
    return this.external[id].content;
  }

  /** The library reads zeros past the end of a block, and does not say so. */
  checkBounds(): void {
    const { bytePosition, bitPosition } = this.cursors.coreBlock;
    if (bytePosition + Number(bitPosition < 7) > this.core.content.length) throw new Error('a core block is too short');
    for (const id of this.places.keys()) this.cursorIn(id);
  }

  private codec(name: SeriesName): Codec {
    const codec = this.scheme.getCodecForDataSeries(name);
    if (!codec) throw new Error(`the series ${name} has no codec`);
    return codec;
  }

  private cursorIn(id: number): Cursor {
    const cursor = this.places.get(id);
    if (cursor && cursor.bytePosition <= this.external[id].content.length) return cursor;
    throw new Error(`block ${id} is missing or too short`);
  }
}
