// bigWig, version 4, with sections of the bedGraph type. The file starts with offsets, so its parts are spooled first.
import { bytesOf } from '../../io/chunks.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { pack } from '../../io/pack-integers.js';
import type { ByteStream } from '../../io/write/sink.js';
import type { Batch, Batches } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import { type BlockOptions, BlockSpool } from './blocks.js';
import { blockTree, type Contig, contigTree } from './trees.js';
import { Summary, ZoomLevel } from './zoom.js';

const MAGIC = 0x888ffc26;
const VERSION = 4;
const BEDGRAPH_SECTION = 1;
const HEADER_SIZE = 64;
const ZOOM_HEADER_SIZE = 24;
const SUMMARY_SIZE = 40;

export interface BigWigOptions extends BlockOptions {
  readonly sizes: ReadonlyMap<string, number>;
  readonly blockSize: number;
  /** The width of each zoom level in bases, ascending. */
  readonly zooms: readonly number[];
  /** Otherwise a level is dropped unless it has at most half the items of the one before. */
  readonly keepsAllZooms: boolean;
}

/** The batches must have one count column. */
export async function* formatBigWig(batches: Batches, options: BigWigOptions): AsyncGenerator<Uint8Array> {
  const track = new Track(options);
  const spools = [track.data, ...track.zooms.map(({ records }) => records)];
  try {
    for await (const batch of batches) {
      track.add(batch);
      for (const spool of spools) await spool.catchUp();
    }
    if (track.total.bases === 0) throw new InputError('there are no values, and a bigWig cannot be empty');
    for (const part of [track.data, ...track.zooms]) await part.finish();
    for (const part of layOut(track, options)) yield* part;
  } finally {
    for (const { spool } of spools) spool.close();
  }
}

class Track {
  readonly data: BlockSpool;
  readonly zooms: ZoomLevel[];
  readonly total = new Summary();
  /** Numbered as they come, since the index needs ascending numbers. */
  private readonly ids = new Map<string, number>();
  private lastEnd = 0;

  constructor(private readonly options: BigWigOptions) {
    this.data = new BlockSpool(options, 3, 6, (contig, start, end, count) => [
      contig,
      start,
      end,
      0,
      0,
      BEDGRAPH_SECTION + count * 0x10000,
    ]);
    this.zooms = options.zooms.map((width) => new ZoomLevel(width, options));
  }

  add({ chrom, length, start: starts, end: ends, counts }: Batch): void {
    const { data, zooms, total } = this;
    const size = this.options.sizes.get(chrom);
    if (size === undefined) {
      throw new InputError(
        `the contig ${quote(chrom)} has no length; the sizes are of ${listSome(this.options.sizes.keys(), 4)}`,
      );
    }
    if (!this.ids.has(chrom)) this.lastEnd = 0;
    const contig = this.idOf(chrom);
    for (let row = 0; row < length; row++) {
      const start = starts[row];
      // A contig's last window may reach past its end.
      const end = Math.min(ends[row], size);
      if (start >= size)
        throw new InputError(
          `${chrom}:${start} is past the contig's length, ${size}; give the sizes of the right genome`,
        );
      if (start < this.lastEnd || contig !== this.ids.size - 1 || end === start) {
        throw new InputError(
          `the row at ${chrom}:${start}-${end} is empty, out of order or overlaps another, which a bigWig cannot hold; use export-bedgraph`,
        );
      }
      this.lastEnd = end;
      const at = data.add(contig, start, end);
      data.words[at] = start;
      data.words[at + 1] = end;
      data.floats[at + 2] = counts[row];
      total.add(counts[row], end - start);
      for (const zoom of zooms) zoom.add(contig, start, end, counts[row]);
    }
  }

  /** All the contigs, including those without values. */
  contigs(): Contig[] {
    return [...this.options.sizes].map(([name, length]) => {
      if (length > MAX_POSITION) throw new InputError(`${name} is longer than a bigWig's limit of ${MAX_POSITION}`);
      return { name, length, id: this.idOf(name) };
    });
  }

  private idOf(chrom: string): number {
    const id = this.ids.get(chrom) ?? this.ids.size;
    this.ids.set(chrom, id);
    return id;
  }
}

function usefulZooms({ zooms, data }: Track): ZoomLevel[] {
  const kept: ZoomLevel[] = [];
  for (const zoom of zooms) if (2 * zoom.records.itemCount <= (kept.at(-1)?.records ?? data).itemCount) kept.push(zoom);
  // Some readers need a level, however few the values.
  return kept.length > 0 ? kept : zooms.slice(0, 1);
}

function layOut(track: Track, options: BigWigOptions): ByteStream[] {
  const { data, total } = track;
  const zooms = options.keepsAllZooms ? track.zooms : usefulZooms(track);
  const summaryOffset = HEADER_SIZE + ZOOM_HEADER_SIZE * zooms.length;
  const contigsOffset = summaryOffset + SUMMARY_SIZE;
  const contigs = contigTree(track.contigs(), options.blockSize, contigsOffset);

  const parts: ByteStream[] = [];
  let offset = contigsOffset + contigs.length;
  const place = ({ spool, blocks }: BlockSpool, count: Buffer): [dataOffset: number, indexOffset: number] => {
    const [dataOffset, indexOffset] = [offset, offset + count.length + spool.size];
    const index = blockTree(blocks, options, dataOffset + count.length, indexOffset);
    parts.push([count], spool.chunks(), [index]);
    offset = indexOffset + index.length;
    return [dataOffset, indexOffset];
  };
  const dataOffsets = place(data, pack('8', data.blocks.length));
  const zoomHeaders = zooms.map(({ width, records }) =>
    pack('4488', width, 0, ...place(records, pack('4', records.itemCount))),
  );

  const largestBlock = options.uncompressed
    ? 0
    : Math.max(data.words.byteLength, ...zooms.map(({ records }) => records.words.byteLength));
  const header = pack(
    '422888228848',
    MAGIC,
    VERSION,
    zooms.length,
    contigsOffset,
    ...dataOffsets,
    0,
    0,
    0,
    summaryOffset,
    largestBlock,
    0,
  );
  const summary = [pack('8', total.bases), bytesOf(Float64Array.of(total.least, total.most, total.sum, total.squares))];
  return [[header, ...zoomHeaders, ...summary, contigs], ...parts, [pack('4', MAGIC)]];
}
