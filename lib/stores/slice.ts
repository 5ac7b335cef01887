import { ZarrStore } from '../formats/zarr/store.js';
import type { Reporter } from '../io/reporter.js';
import type { Batches } from '../table/batch.js';
import { sliceMethylation } from './methylation/slice.js';
import { openMethylationStore } from './methylation/store.js';
import type { Slice, SliceOptions } from './options.js';

/** In turn, so that the same store is blamed each time. */
export async function openStores<Opened>(
  locations: readonly string[],
  report: Reporter,
  interpret: (zarr: ZarrStore) => Promise<Opened>,
): Promise<Opened[]> {
  const stores: Opened[] = [];
  for (const location of locations) stores.push(await interpret(await ZarrStore.open(location, report)));
  return stores;
}

/** Stores, side by side, as a site table. Only the chunks needed are read, as its batches are asked for. */
export async function sliceStores(locations: readonly string[], options: SliceOptions): Promise<Slice> {
  const stores = await openStores(locations, options.report, openMethylationStore);
  const slice = await sliceMethylation(stores, options);
  async function* batches(): Batches {
    try {
      yield* slice.batches;
    } finally {
      for (const { zarr } of stores) zarr.close();
    }
  }
  return { ...slice, batches: batches() };
}
