// Slices methylation stores for the export-* tools, which may need more than the user named.
import type { Table } from '../../table/header.js';
import { codeOf } from '../../table/names.js';
import type { SliceOptions } from '../options.js';
import { openStores } from '../slice.js';
import { sliceMethylation } from './slice.js';
import { openMethylationStore } from './store.js';

export interface ExportNeeds {
  /** Arrays of text to add if the store has them. */
  readonly optionalTexts?: readonly string[];
  /** Add the store's usual codes to those asked for. */
  readonly withOthers?: boolean;
}

export async function sliceForExport(
  locations: readonly string[],
  options: SliceOptions,
  { optionalTexts = [], withOthers }: ExportNeeds,
): Promise<Table> {
  const stores = await openStores(locations, options.report, openMethylationStore);
  const fields = [...(options.fields ?? [])];
  for (const name of optionalTexts) if ((await stores[0].zarr.find(name))?.isText) fields.push(name);
  // A store of zarr-write may have only the codes that add up to C.
  const lacksSum = options.codes?.includes('C') && stores.some(({ own }) => own && !own.names.includes('C'));
  const codes = [...(options.codes ?? []), ...(withOthers ? stores[0].names.map(codeOf) : [])];
  return sliceMethylation(stores, { ...options, fields, codes: lacksSum ? undefined : codes });
}
