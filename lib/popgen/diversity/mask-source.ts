import { readTable } from '../../formats/read-table.js';
import { isStoreLocation } from '../../formats/zarr/files.js';
import { ZarrStore } from '../../formats/zarr/store.js';
import { awaitedLater } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { isUrl } from '../../io/url.js';
import { displayName } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { readAhead } from '../../stores/clam/read-ahead.js';
import { ClamColumns } from '../../stores/clam/slice.js';
import { openClamStore } from '../../stores/clam/store.js';
import type { Batch, Batches } from '../../table/batch.js';
import { BatchSpool } from '../../table/batch-spool.js';
import type { Header } from '../../table/header.js';
import type { Region } from '../../table/region.js';
import type { Stretch } from '../contigs.js';

export interface MaskSource {
  readonly file: string;
  readonly header: Header;
  /** The rows of each stretch in turn. Use up one before asking for the next. */
  rowsOf(stretches: readonly Stretch[]): AsyncIterable<Batches>;
}

const BASES_WORTH_A_WORKER = 3e6;

export interface MaskOptions {
  readonly region?: Region;
  readonly threads: number;
  readonly report: Reporter;
}

async function openMaskStore(location: string, { threads, report }: MaskOptions): Promise<MaskSource> {
  const store = await openClamStore(await ZarrStore.open(location, report));
  const columns = new ClamColumns([store]);
  return {
    file: store.file,
    header: columns.header,
    rowsOf(stretches) {
      const bases = stretches.reduce((sum, { start, end }) => sum + end - start, 0);
      // A second opening could download a remote store twice.
      const usesWorker = threads > 1 && bases >= BASES_WORTH_A_WORKER && !isUrl(location);
      return byContig(usesWorker ? readAhead({ location, stretches }) : columns.rowsOf(stretches), stretches);
    },
  };
}

export async function openMask(path: string, options: MaskOptions): Promise<MaskSource> {
  if (isStoreLocation(path)) return openMaskStore(path, options);
  const file = displayName(path);
  const { header, batches } = await readTable([path], { ...options, writtenBy: 'depth-callable' });
  if (header.rows !== 'sites') throw new InputError('holds totals; a mask is what depth-callable writes', { file });
  return { file, header, rowsOf: (stretches) => byContig(disjoint(batches, file), stretches) };
}

async function* disjoint(batches: Batches, file: string): Batches {
  let last = { chrom: '', end: 0 };
  for await (const batch of batches) {
    const { chrom, start, end, length } = batch;
    let row = 1;
    while (row < length && start[row] >= end[row - 1]) row++;
    if (chrom === last.chrom && start[0] < last.end) row = 0;
    if (row < length) throw new InputError(`two of its rows overlap at ${chrom}:${start[row]}`, { file });
    last = { chrom, end: end[length - 1] };
    yield batch;
  }
}

/** A table may have its contigs in another order than the VCF. Those that come early wait in a spool. */
async function* byContig(batches: Batches, stretches: readonly Stretch[]): AsyncGenerator<Batches> {
  const source = batches[Symbol.asyncIterator]();
  const awaited = new Set(stretches.map(({ chrom }) => chrom));
  const spool = new BatchSpool();
  const spooled = new Map<string, { from: number; to: number }>();
  // Not awaited yet, so that the VCF is read while the mask's reader starts.
  const first = awaitedLater(source.next());
  let next: IteratorResult<Batch> | undefined;

  async function* rowsOn(chrom: string): AsyncGenerator<Batch> {
    next ??= await first;
    awaited.delete(chrom);
    const range = spooled.get(chrom);
    if (range) {
      yield* spool.between(range.from, range.to);
      return;
    }
    for (; !next.done && next.value.chrom !== chrom; next = await source.next()) {
      if (!awaited.has(next.value.chrom)) continue;
      const from = spooled.get(next.value.chrom)?.from ?? spool.size;
      spool.append(next.value);
      spooled.set(next.value.chrom, { from, to: spool.size });
    }
    for (; !next.done && next.value.chrom === chrom; next = await source.next()) yield next.value;
  }

  try {
    for (const { chrom } of stretches) yield rowsOn(chrom);
    // The end is where a writer's failure shows.
    next ??= await first;
    while (!next.done) next = await source.next();
  } finally {
    spool.close();
  }
}
