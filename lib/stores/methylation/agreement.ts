// What stores must share in order to stand side by side.
import { InputError, listSome, quote } from '../../io/errors.js';
import { checkSampleCount } from '../../table/header.js';
import { assayOf, type MethylationStore } from './store.js';

type Stores = readonly MethylationStore[];

/** Fails unless `describe` gives the same words for every store. The error uses those words. */
export function expectAlike(stores: Stores, describe: (store: MethylationStore) => string, advice: string): void {
  const [first] = stores;
  const other = stores.find((store) => describe(store) !== describe(first));
  if (other) throw new InputError(`${describe(other)}, but ${first.file} ${describe(first)}; ${advice}`, other);
}

export function expectSameCodes(stores: Stores, advice: string): void {
  expectAlike(
    stores,
    (store) => `is ${assayOf(store).replace('other', 'a store')} with the codes ${listSome(store.names, 64)}`,
    advice,
  );
}

export function expectSameContext(stores: Stores): void {
  expectAlike(
    stores,
    ({ context }) => (context ? `has the context ${context}` : 'states no context'),
    'use stores of one context',
  );
}

/** Fails if two stores have the same wanted sample. Returns the wanted samples of all stores. */
export function expectDistinctSamples(stores: Stores, isWanted: (sample: string) => boolean = () => true): string[] {
  const owners = new Map<string, string>();
  for (const { samples, file } of stores) {
    for (const sample of samples.filter(isWanted)) {
      const owner = owners.get(sample);
      if (owner !== undefined)
        throw new InputError(`the sample ${quote(sample)} is in ${owner} too; rename one with zarr-rename`, { file });
      owners.set(sample, file);
    }
  }
  checkSampleCount(owners.size);
  return [...owners.keys()];
}
