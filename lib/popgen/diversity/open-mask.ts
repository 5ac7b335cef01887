// Opens the mask that --callable names, which may be a store, a site table or a BED.
import { readTable } from '../../formats/read-table.js';
import { isStoreLocation } from '../../formats/zarr/files.js';
import { ZarrStore } from '../../formats/zarr/store.js';
import { InputError } from '../../io/errors.js';
import { closeInput, openInput } from '../../io/read/input.js';
import { fileSize } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { isUrl } from '../../io/url.js';
import { readAhead } from '../../stores/clam/read-ahead.js';
import { ClamColumns } from '../../stores/clam/slice.js';
import { openClamStore } from '../../stores/clam/store.js';
import type { Batches } from '../../table/batch.js';
import type { Region } from '../../table/region.js';
import { isBed, readBedMask } from './bed-mask.js';
import { RowsByContig } from './mask-rows.js';
import type { MaskSource } from './mask-source.js';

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
      return new RowsByContig(usesWorker ? readAhead({ location, stretches }) : columns.rowsOf(stretches), stretches);
    },
  };
}

export async function openMask(path: string, options: MaskOptions): Promise<MaskSource> {
  if (isStoreLocation(path)) return openMaskStore(path, options);
  const input = await openInput(path);
  if (isBed(input.head)) return readBedMask(input, options.report);
  const file = input.name;
  // A pipe cannot be opened twice, but a file must be, for its index to be found.
  const mayHaveIndex = input.compression === 'bgzf' && fileSize(path) !== undefined && !path.startsWith('/dev/');
  if (mayHaveIndex) await closeInput(input);
  const bytes = mayHaveIndex ? undefined : input.chunks;
  const { header, batches } = await readTable([path], { ...options, bytes, writtenBy: 'depth-callable' });
  if (header.rows !== 'sites') throw new InputError('holds totals; a mask is what depth-callable writes', { file });
  return { file, header, rowsOf: (stretches) => new RowsByContig(disjoint(batches, file), stretches) };
}

/** Passes the batches on, and fails if two rows overlap. */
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
