// Copies one store's counts into batches, adding the rows of a merged site or of a window.
import { itemSize, type ZarrArray } from '../../formats/zarr/array.js';
import type { Numbers, ReadRows } from '../../formats/zarr/rows.js';
import { InputError } from '../../io/errors.js';
import type { Batch } from '../../table/batch.js';
import { badCountsProblem } from '../../table/row-check.js';
import { fieldArray, lackingArray, modArray, NO_ROW, VALID } from './layout.js';
import { placeAllPairs } from './place-pairs.js';
import type { RowGroups, Sites } from './sites.js';
import { countRows, type MethylationStore } from './store.js';

/** Which of a store's counts are wanted, and where they go. */
export interface WantedCounts {
  readonly store: MethylationStore;
  /** The samples, by their places in the store. */
  readonly columns: readonly number[];
  /** For each of those samples, where its counts start in a row: mod, valid, then the fields. */
  readonly offsets: Int32Array;
}

export interface CountReader {
  /** No count that it gives, even of two strands, can pass this. */
  readonly limit: number;
  /** Whether some sites may have no row for some name. */
  readonly mayLackRows: boolean;
  /** The batch has a row for each group and name. `hasRow` is set for those that the store has. */
  fill(groups: RowGroups, batch: Batch, hasRow?: Uint8Array): Promise<void>;
}

/** Where counts go in a batch. The first group's start at `at`, and each later group's `groupStep` further on. */
interface Placing {
  readonly counts: Float64Array;
  readonly at: number;
  readonly groupStep: number;
  readonly offsets: Int32Array;
}

export async function countReader(
  part: WantedCounts,
  names: readonly string[],
  fields: readonly string[],
  isMerging: boolean,
): Promise<CountReader> {
  const { store, columns, offsets } = part;
  const { zarr } = store;
  const needed = [VALID, ...names.map(modArray), ...fields.map(fieldArray)];
  const arrays: ZarrArray[] = [];
  for (const name of needed) arrays.push(await zarr.array(name));
  const readers = arrays.map((array) => countRows(store, array, columns));
  const lackingArrays = await Promise.all(names.map((name) => zarr.find(lackingArray(name))));
  const lackingReaders = lackingArrays.map((array): ReadRows | undefined => array && countRows(store, array, columns));

  async function fill({ sites, firstRow }: RowGroups, batch: Batch, hasRow?: Uint8Array): Promise<void> {
    const [totals, ...others] = await Promise.all(readers.map((read) => read(sites.from, sites.to)));
    if (!hasRow && placeAllPairs(others, totals, firstRow, offsets, batch)) return;
    for (let name = 0; name < names.length; name++) {
      const placing = { counts: batch.counts, at: name * batch.width, groupStep: names.length * batch.width, offsets };
      const lacking = await lackingReaders[name]?.(sites.from, sites.to);
      const valids = lacking ? lessLacking(totals, lacking) : totals;
      if (hasRow) markRows(sites, lacking, columns.length, hasRow.subarray(name), names.length);
      const bad = placeModAndValid(others[name], valids, firstRow, placing);
      if (bad >= 0) fail(sites, bad, (sample) => badCountsProblem(sample, others[name][bad], valids[bad]));
      for (const [index, field] of fields.entries()) {
        const values = others[names.length + index];
        const negative = placeField(values, firstRow, { ...placing, at: placing.at + 2 + index });
        if (negative >= 0)
          fail(
            sites,
            negative,
            (sample) => `sample ${sample} has ${values[negative]} for ${field}; a count cannot be negative`,
          );
      }
    }
  }

  function fail({ chrom, start, firstRow }: Sites, index: number, problem: (sample: string) => string): never {
    const site = firstRow.findIndex((row) => row * columns.length > index) - 1;
    throw new InputError(
      `at ${chrom}:${start[site]}, ${problem(store.samples[columns[index % columns.length]])}`,
      store,
    );
  }

  const largest = Math.max(...arrays.map(({ type }) => 2 ** (8 * itemSize(type) - (type.startsWith('u') ? 0 : 1)) - 1));
  return { limit: (isMerging ? 2 : 1) * largest, mayLackRows: lackingArrays.some(Boolean), fill };
}

function lessLacking(totals: Numbers, lacking: Numbers): Numbers {
  const valids = new Float64Array(totals.length);
  for (let at = 0; at < valids.length; at++) valids[at] = lacking[at] === NO_ROW ? 0 : totals[at] - lacking[at];
  return valids;
}

function markRows(
  { start, firstRow }: Sites,
  lacking: Numbers | undefined,
  width: number,
  hasRow: Uint8Array,
  step: number,
): void {
  for (let site = 0; site < start.length; site++) {
    let at = firstRow[site] * width;
    const end = firstRow[site + 1] * width;
    if (lacking) while (at < end && lacking[at] === NO_ROW) at++;
    if (at < end) hasRow[site * step] = 1;
  }
}

/** Returns the index of the first mod that does not lie between 0 and its valid, or -1. */
function placeModAndValid(mods: Numbers, valids: Numbers, firstRow: Int32Array, placing: Placing): number {
  const { counts, groupStep, offsets } = placing;
  const width = offsets.length;
  for (let group = 1, to = placing.at; group < firstRow.length; group++, to += groupStep) {
    const from = firstRow[group - 1] * width;
    const end = firstRow[group] * width;
    for (let sample = 0; sample < width; sample++) {
      let mod = 0;
      let valid = 0;
      for (let at = from + sample; at < end; at += width) {
        if (mods[at] > valids[at] || mods[at] < 0) return at;
        mod += mods[at];
        valid += valids[at];
      }
      counts[to + offsets[sample]] = mod;
      counts[to + offsets[sample] + 1] = valid;
    }
  }
  return -1;
}

/** Returns the index of the first negative value, or -1. */
function placeField(values: Numbers, firstRow: Int32Array, placing: Placing): number {
  const { counts, groupStep, offsets } = placing;
  const width = offsets.length;
  for (let group = 1, to = placing.at; group < firstRow.length; group++, to += groupStep) {
    for (let sample = 0; sample < width; sample++) {
      let sum = 0;
      for (let at = firstRow[group - 1] * width + sample; at < firstRow[group] * width; at += width) {
        if (values[at] < 0) return at;
        sum += values[at];
      }
      counts[to + offsets[sample]] = sum;
    }
  }
  return -1;
}
