// Stores of the same sites as one store of all their samples.
import type { DataType } from 'zarrita';
import { itemSize, type ZarrArray } from '../../formats/zarr/array.js';
import type { Target } from '../../formats/zarr/destination.js';
import { numberRows, type Numbers, textRows } from '../../formats/zarr/rows.js';
import { copyFiles, type StoreWriter, writeStore } from '../../formats/zarr/writer.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { expectAlike, expectDistinctSamples, expectSameCodes, expectSameContext } from './agreement.js';
import { chunkRowsFor, COUNT_DIMENSIONS } from './count-array.js';
import { LACKING_PREFIX, modArray, SAMPLE_IDS, VALID } from './layout.js';
import { writeSampleTexts } from './sample-ids.js';
import { inStep, sitesOf } from './sites.js';
import { countRows, type MethylationStore } from './store.js';

type Stores = readonly MethylationStore[];

const ADVICE = 'only stores of the same sites can be joined; to unite others, slice each and use pileup-merge';
const SITES_AT_ONCE = 1 << 15;

export async function joinStores(stores: Stores, target: Target, report: Reporter): Promise<void> {
  const [first] = stores;
  expectSameCodes(stores, '5-base and 6-base stores cannot be joined, nor any with different codes');
  expectSameContext(stores);
  expectAlike(stores, ({ own }) => (own?.strands === 'merged' ? 'has merged strands' : 'has each cytosine'), ADVICE);
  const samples = expectDistinctSamples(stores);
  for (const { zarr } of stores) for (const name of [VALID, ...first.names.map(modArray)]) await zarr.array(name);
  await expectSameSites(stores);

  const arrays = await Promise.all(stores.map(({ zarr }) => zarr.arrays()));
  const ofSites = arrays[0].filter((array) => !isBySample(array, first)).map(({ name }) => name);
  const others = new Set(
    arrays.flat().flatMap(({ name }) => (name === SAMPLE_IDS || ofSites.includes(name) ? [] : [name])),
  );

  await writeStore(target, first.zarr.version, async (store) => {
    await copyFiles(first.zarr.files, store, (key) => ofSites.some((name) => key.startsWith(`${name}/`)));
    await writeSampleTexts(store, SAMPLE_IDS, samples);
    const leftOut: string[] = [];
    for (const name of others) {
      const parts = arrays.map((all) => all.find((array) => array.name === name));
      if (!(await joinArrays(store, name, parts, stores))) leftOut.push(name);
    }
    if (leftOut.length > 0)
      report.warn(`left out the arrays ${listSome(leftOut, 20)}, which are not alike in all the stores`);
    // A context that only the first store's file name gave would be lost.
    await store.finish({ ...first.zarr.attributes, context: first.isContextGuessed ? undefined : first.context });
  });
}

async function expectSameSites(stores: Stores): Promise<void> {
  const walks = await Promise.all(
    stores.map(async (store) => sitesOf(store, await store.contigs.all(), false, SITES_AT_ONCE)),
  );
  const steps = inStep(stores, walks, ADVICE);
  while (!(await steps.next()).done);
}

function isBySample({ dimensions, shape }: ZarrArray, { samples, rowCount }: MethylationStore): boolean {
  return (
    dimensions?.includes(SAMPLE_IDS) ?? (shape.at(-1) === samples.length && (shape.length > 1 || shape[0] !== rowCount))
  );
}

/** Returns false if the parts do not make one array. */
async function joinArrays(
  store: StoreWriter,
  name: string,
  parts: readonly (ZarrArray | undefined)[],
  stores: Stores,
): Promise<boolean> {
  const all = parts.filter((part) => part !== undefined);
  if (all.length < stores.length && !name.startsWith(LACKING_PREFIX)) return false;
  if (all.every(({ shape, isInteger }) => shape.length === 2 && isInteger)) {
    await joinCounts(store, name, parts, stores);
    return true;
  }
  if (name.startsWith('num_'))
    throw new InputError(`the array ${name} does not hold integers by site and sample in every store; repair it`);
  if (!all.every(({ shape }, index) => shape.join() === String(stores[index].samples.length))) return false;

  if (all.every(({ isText }) => isText)) {
    const texts = await Promise.all(all.map((part) => textRows(part)(0, part.shape[0])));
    await writeSampleTexts(store, name, texts.flat(), all[0].attributes);
    return true;
  }
  // Units and the like change what a number means.
  const meaningOf = ({ attributes }: ZarrArray): string =>
    JSON.stringify({ ...attributes, _ARRAY_DIMENSIONS: undefined });
  if (all.some((part) => part.isText || meaningOf(part) !== meaningOf(all[0]) || Number(part.fillValue))) return false;
  const numbers = (await Promise.all(all.map((part) => numberRows(part)(0, part.shape[0])))).flatMap((values) => [
    ...values,
  ]);
  const shape = [numbers.length];
  const array = store.array(name, {
    type: 'float64',
    chunkShape: shape,
    dimensions: [SAMPLE_IDS],
    attributes: all[0].attributes,
  });
  await array.write([0], Float64Array.from(numbers));
  await array.finish(shape);
  return true;
}

/** A part that is absent is all zeros. */
async function joinCounts(
  store: StoreWriter,
  name: string,
  parts: readonly (ZarrArray | undefined)[],
  stores: Stores,
): Promise<void> {
  const [{ rowCount }] = stores;
  const width = stores.reduce((sum, { samples }) => sum + samples.length, 0);
  const height = chunkRowsFor(width);
  const isNarrow = parts.every((part) => !part || itemSize(part.type) <= 2);
  const type: DataType = isNarrow ? 'uint16' : 'uint32';
  const array = store.array(name, {
    type,
    chunkShape: [height, width],
    dimensions: COUNT_DIMENSIONS,
    attributes: { coordinates: parts[0]?.attributes.coordinates },
  });
  const readers = parts.map((part, index) => part && countRows(stores[index], part));

  for (let from = 0; from < rowCount; from += height) {
    const chunk = new (isNarrow ? Uint16Array : Uint32Array)(height * width);
    let column = 0;
    for (const [index, { samples, file }] of stores.entries()) {
      const counts = await readers[index]?.(from, Math.min(rowCount, from + height));
      const unfit = counts && placeColumns(counts, samples.length, chunk.subarray(column), width);
      if (unfit !== undefined)
        throw new InputError(`${name} holds ${unfit}; a count must be from 0 to 2^32 - 1`, { file });
      column += samples.length;
    }
    await array.write([from / height, 0], chunk);
  }
  await array.finish([rowCount, width]);
}

/** Returns a count that does not fit, if there is one. */
function placeColumns(
  counts: Numbers,
  columns: number,
  target: Uint16Array | Uint32Array,
  width: number,
): number | undefined {
  for (let from = 0, to = 0; from < counts.length; to += width - columns) {
    for (const end = from + columns; from < end; from++, to++) {
      target[to] = counts[from];
      if (target[to] !== counts[from]) return counts[from];
    }
  }
  return undefined;
}
