// Reads stores of either kind, methylation or clam's, as a site table.
import { ZarrStore } from '../formats/zarr/store.js';
import type { Reporter } from '../io/reporter.js';
import type { Batches } from '../table/batch.js';
import { sliceClamStores } from './clam/slice.js';
import { isClamStore, openClamStore } from './clam/store.js';
import { sliceMethylation } from './methylation/slice.js';
import { openMethylationStore } from './methylation/store.js';
import type { Slice, SliceOptions } from './options.js';

/** Opens one item after another, so that if several are bad the same one is blamed each time. */
async function inTurn<Item, Opened>(items: readonly Item[], open: (item: Item) => Promise<Opened>): Promise<Opened[]> {
  const opened: Opened[] = [];
  for (const item of items) opened.push(await open(item));
  return opened;
}

export function openStores<Opened>(
  locations: readonly string[],
  report: Reporter,
  interpret: (zarr: ZarrStore) => Promise<Opened>,
): Promise<Opened[]> {
  return inTurn(locations, async (location) => interpret(await ZarrStore.open(location, report)));
}

/** Stores, side by side, as a site table. Only the chunks needed are read, as its batches are asked for. */
export async function sliceStores(locations: readonly string[], options: SliceOptions): Promise<Slice> {
  const stores = await inTurn(locations, (location) => ZarrStore.open(location, options.report));
  const slice = isClamStore(stores[0])
    ? sliceClamStores(await inTurn(stores, openClamStore), options)
    : await sliceMethylation(await inTurn(stores, openMethylationStore), options);
  async function* batches(): Batches {
    try {
      yield* slice.batches;
    } finally {
      for (const zarr of stores) zarr.close();
    }
  }
  return { ...slice, batches: batches() };
}
