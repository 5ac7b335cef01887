// Writes a table of depths, or a mask, as a store that clam can read.
import { CALLABLE_FIELD, DEPTH_FIELD, maskKindOf, populationsOf } from '../../formats/popgen/meta.js';
import { itemSize } from '../../formats/zarr/array.js';
import type { Target } from '../../formats/zarr/destination.js';
import { MAX_CHUNK_BYTES } from '../../formats/zarr/keys.js';
import { type ArrayWriter, type StoreWriter, writeStore } from '../../formats/zarr/writer.js';
import { loadZarrita } from '../../formats/zarr/zarrita.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batch } from '../../table/batch.js';
import { contigLengths, countColumns, type Header, samplesOf, type Table, textColumns } from '../../table/header.js';
import { type ClamKind, CONTENTS, type Contents, METADATA_KEY } from './layout.js';

const USUAL_CHUNK_SIZE = 1_000_000;
const LEAST_USUAL_CHUNK_SIZE = 1000;
/** This many bases take under a second. */
const HARMLESS_PADDING = 10_000_000;
/** Compressing a chunk takes about four times its size. */
const MOST_USUAL_CHUNK_BYTES = 80e6;

/** Which of clam's stores a table makes, if any. */
export function clamKindOf(header: Header): ClamKind | undefined {
  const fields = new Set(countColumns(header).map(({ field }) => field));
  if (fields.size !== 1 || !(fields.has(DEPTH_FIELD) || fields.has(CALLABLE_FIELD))) return undefined;
  const kind = fields.has(DEPTH_FIELD) ? 'depth' : maskKindOf(header);
  if (kind) return kind;
  throw new InputError('the mask has lost its ##mask line; add ##mask=population_counts or ##mask=sample_masks');
}

/** A chunk is full size however short its contig. Says whether most of the work would go on the parts past their ends. */
function isMostlyPadding(size: number, lengths: readonly number[]): boolean {
  const excess = lengths.reduce((sum, length) => sum + Math.ceil(length / size) * size - 2 * length, 0);
  return size > LEAST_USUAL_CHUNK_SIZE && excess > HARMLESS_PADDING;
}

function chunkSizeFor(rowBytes: number, lengths: readonly number[], given: number | undefined): number {
  let size = given ?? USUAL_CHUNK_SIZE;
  while (given === undefined && (size * rowBytes > MOST_USUAL_CHUNK_BYTES || isMostlyPadding(size, lengths)))
    size /= 10;
  if (size * rowBytes <= MAX_CHUNK_BYTES) return size;
  throw new UsageError(
    `a chunk may take 1 GiB, so --chunk-size can be ${Math.floor(MAX_CHUNK_BYTES / rowBytes)} at most`,
  );
}

export async function writeClamStore(
  { header, batches }: Table,
  kind: ClamKind,
  target: Target,
  options: { readonly chunkSize?: number; readonly report: Reporter },
): Promise<void> {
  if (header.rows !== 'sites') throw new InputError('the table holds totals, and a store holds a value for each base');
  const texts = textColumns(header);
  if (texts.length > 0) options.report.warn(`the columns ${listSome(texts)} are not stored`);
  const contents = CONTENTS[kind];
  const columns = samplesOf(header);
  const declared = contigLengths(header);
  const chunkSize = chunkSizeFor(columns.length * itemSize(contents.type), [...declared.values()], options.chunkSize);
  const lengths = new Map(declared);

  await writeStore(target, 3, async (store) => {
    const chunks = new ChunkWriter(store, contents, columns, chunkSize);
    for await (const batch of batches) {
      const end = batch.end[batch.length - 1];
      if (declared.size === 0) lengths.set(batch.chrom, end);
      if (end > (lengths.get(batch.chrom) ?? 0)) {
        throw new InputError(`a row ends at ${batch.chrom}:${end}, outside the contigs that the table declares`);
      }
      await chunks.add(batch);
    }
    await chunks.flush();
    for (const [contig, length] of lengths) {
      await chunks.arrayOf(contig, { contig_info: { contig, length } }).finish([length, columns.length]);
    }
    const everyone = kind === 'sample_masks' ? [{ name: 'default', samples: columns }] : undefined;
    const metadata = {
      contigs: [...lengths].map(([name, length]) => ({ name, length })),
      column_names: columns,
      chunk_size: chunkSize,
      callable_loci_type: kind === 'depth' ? undefined : kind,
      populations: populationsOf(header) ?? everyone,
    };
    await store.finish({ [METADATA_KEY]: metadata });
  });
}

/** Spreads runs over the bases of one chunk after another. A chunk of zeros gets no file. */
class ChunkWriter {
  private readonly cells: Uint8Array | Uint16Array | Uint32Array;
  private chrom = '';
  private index = 0;
  private lastEnd = 0;
  private isBlank = true;

  constructor(
    private readonly store: StoreWriter,
    private readonly contents: Contents,
    private readonly columns: readonly string[],
    private readonly chunkSize: number,
  ) {
    const Cells = { bool: Uint8Array, uint16: Uint16Array, uint32: Uint32Array }[contents.type];
    this.cells = new Cells(chunkSize * columns.length);
  }

  arrayOf(chrom: string, attributes = {}): ArrayWriter {
    const { type, codecs } = this.contents;
    return this.store.array(chrom, { type, codecs, attributes, chunkShape: [this.chunkSize, this.columns.length] });
  }

  async add(batch: Batch): Promise<void> {
    if (batch.chrom !== this.chrom) {
      await this.flush();
      [this.chrom, this.index, this.lastEnd] = [batch.chrom, 0, 0];
    }
    this.check(batch);
    for (let row = this.spread(batch, 0); row < batch.length; row = this.spread(batch, row)) {
      await this.flush();
      this.index = Math.max(this.index + 1, Math.floor(batch.start[row] / this.chunkSize));
    }
  }

  async flush(): Promise<void> {
    const { cells } = this;
    if (this.isBlank) return;
    const { BoolArray } = await loadZarrita();
    const data = this.contents.type === 'bool' ? new BoolArray(cells.buffer, 0, cells.length) : cells;
    await this.arrayOf(this.chrom).write([this.index, 0], data);
    cells.fill(0);
    this.isBlank = true;
  }

  private check({ chrom, start, end, counts, length, width }: Batch): void {
    const { largest } = this.contents;
    for (let row = 0; row < length; row++) {
      if (start[row] < (row > 0 ? end[row - 1] : this.lastEnd))
        throw new InputError(`two rows overlap at ${chrom}:${start[row]}`);
    }
    this.lastEnd = end[length - 1];
    for (let cell = 0; cell < counts.length; cell++) {
      if (counts[cell] >>> 0 === counts[cell] && counts[cell] <= largest) continue;
      const where = `${quote(this.columns[cell % width])} has ${counts[cell]} at ${chrom}:${start[Math.floor(cell / width)]}`;
      throw new InputError(`${where}, and this store holds whole numbers from 0 to ${largest}; keep it as a table`);
    }
  }

  /** Fills in the rows from `first` on, and returns the first that reaches past this chunk. */
  private spread({ start, end, counts, length, width }: Batch, first: number): number {
    const { cells, chunkSize } = this;
    const top = this.index * chunkSize;
    let anyBits = 0;
    let row = first;
    for (; row < length; row++) {
      const from = Math.max(0, start[row] - top) * width;
      const to = Math.min(chunkSize, end[row] - top) * width;
      if (from >= to) break;
      for (let column = 0; column < width; column++) anyBits |= cells[from + column] = counts[row * width + column];
      for (let cell = from + width; cell < to; cell++) cells[cell] = cells[cell - width];
      if (end[row] > top + chunkSize) break;
    }
    this.isBlank &&= anyBits === 0;
    return row;
  }
}
