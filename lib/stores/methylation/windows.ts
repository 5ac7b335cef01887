// Sums a store's counts over windows while they are still the small integers that it holds.
import { allocateBatch, type Batch, type Batches, NO_STRAND, sliceBatch } from '../../table/batch.js';
import { pastContigEnd } from '../../table/clip.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { RowGroups, Sites } from './sites.js';

export interface Windowing {
  readonly size: number;
  readonly lengths: ReadonlyMap<string, number>;
}

/** Groups the rows of some sites by window, and makes a batch whose counts are yet to be set: a row for each name. */
export function windowsOf(
  sites: Sites,
  { size, lengths }: Windowing,
  { names, width }: Pick<Batch, 'names' | 'width'>,
): { firstSites: number[]; batch: Batch } {
  const { chrom, start } = sites;
  const [length, last] = [lengths.get(chrom) ?? MAX_POSITION, start[start.length - 1]];
  if (last >= length) throw pastContigEnd(chrom, last + 1, length);
  const firstSites: number[] = [];
  for (let site = 0, end = 0; site < start.length; site++) {
    if (start[site] < end) continue;
    firstSites.push(site);
    end = start[site] - (start[site] % size) + size;
  }
  const batch = allocateBatch({ chrom, length: firstSites.length * names.length, names, width, texts: [] });
  firstSites.push(start.length);
  for (let window = 0, row = 0; row < batch.length; window++) {
    const from = start[firstSites[window]] - (start[firstSites[window]] % size);
    for (let name = 0; name < names.length; name++, row++) {
      batch.start[row] = from;
      batch.end[row] = Math.min(from + size, length);
      batch.name[row] = name;
      batch.sites[row] = firstSites[window + 1] - firstSites[window];
    }
  }
  batch.strand.fill(NO_STRAND);
  return { firstSites, batch };
}

export function groupRows(sites: Sites, firstSites: readonly number[]): RowGroups {
  return { sites, firstRow: new Int32Array(firstSites.map((site) => sites.firstRow[site])) };
}

/** A window that two batches share is added to the later one. Each has a row for every name in every window. */
export async function* joinCutWindows(batches: Batches): Batches {
  let held: Batch | undefined;
  for await (const batch of batches) {
    if (held?.chrom === batch.chrom && held.start[held.length - 1] === batch.start[0]) {
      const whole = held.length - batch.names.length;
      const cut = sliceBatch(held, whole, held.length);
      for (const column of ['sites', 'counts'] as const)
        cut[column].forEach((value, at) => (batch[column][at] += value));
      held = whole > 0 ? sliceBatch(held, 0, whole) : undefined;
    }
    if (held) yield held;
    held = batch;
  }
  if (held) yield held;
}
