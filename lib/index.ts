// The public library. All that is exported here keeps working in every later release: see sitepipe-library(7).
import { readTable as readAnyTable } from './formats/read-table.js';
import { writeTable as writeAnyTable } from './formats/write-table.js';
import { UsageError } from './io/errors.js';
import { type Reporter, silentReporter } from './io/reporter.js';
import { SkipCounts } from './io/skip-counts.js';
import { sumWindows as sumTiles } from './sites/window/sum-windows.js';
import { sliceStores } from './stores/slice.js';
import type { Batches } from './table/batch.js';
import type { Table } from './table/header.js';
import { parseRegion, type Region } from './table/region.js';

export { InputError, UsageError } from './io/errors.js';
export { type Batch, filterRows } from './table/batch.js';
export { fieldOffsets, type Header, mapBatches, samplesOf, type Table } from './table/header.js';

export interface ReadOptions {
  /** `CHROM` or `CHROM:START-END`, 0-based and half-open. */
  readonly region?: string;
  /** Hears what a tool would say on stderr. By default that goes to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export interface StoreOptions extends ReadOptions {
  readonly sampleIds?: readonly string[];
  readonly codes?: readonly string[];
  readonly disableStrandMerging?: boolean;
}

/** Reads site tables, as text or Arrow, or any per-site format that the tools read. `-` is stdin. */
export function readTable(paths: string | readonly string[], options: ReadOptions = {}): Promise<Table> {
  return read(options, (settings) => readAnyTable(listOf(paths), settings));
}

/** Reads Zarr stores side by side, as zarr-slice does. */
export function readStore(locations: string | readonly string[], options: StoreOptions = {}): Promise<Table> {
  const { sampleIds, codes, disableStrandMerging } = options;
  return read(options, (settings) =>
    sliceStores(listOf(locations), { sampleIds, codes, disableStrandMerging, ...settings }),
  );
}

/** Sums counts over windows of `size` bases, as bed-window does. */
export function sumWindows(
  table: Table,
  { size, step = size }: { readonly size: number; readonly step?: number },
): Table {
  if (![size, step].every((bases) => Number.isInteger(bases) && bases > 0))
    throw new UsageError('size and step must be whole numbers of 1 or more');
  return sumTiles(table, { size, step }, false);
}

/** Writes a file whole or not at all. `-` is stdout, a name ending in `.gz` means BGZF, and `binary` means Arrow. */
export function writeTable(table: Table, path: string, { binary }: { readonly binary?: boolean } = {}): Promise<void> {
  return writeAnyTable(table, { path, binary });
}

function listOf(paths: string | readonly string[]): string[] {
  const all = [paths].flat();
  if (all.length === 0) throw new UsageError('give at least one input');
  return all;
}

function emitWarning(message: string): void {
  process.emitWarning(message, 'SitepipeWarning');
}

async function read(
  { region, onWarning = emitWarning }: ReadOptions,
  open: (settings: { region?: Region; report: Reporter }) => Promise<Table>,
): Promise<Table> {
  const counts = new SkipCounts();
  const [skip, saw] = [counts.skip.bind(counts), counts.saw.bind(counts)];
  const report = { ...silentReporter, warn: onWarning, note: onWarning, skip, saw };
  const { header, batches } = await open({ region: region === undefined ? undefined : parseRegion(region), report });
  async function* batchesThenCounts(): Batches {
    yield* batches;
    counts.tell(report);
  }
  return { header, batches: batchesThenCounts() };
}
