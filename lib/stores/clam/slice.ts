// Reads clam's stores as a site table, joining bases that have the same values into runs.
import { type Population, withPopulations } from '../../formats/popgen/meta.js';
import { integerRows } from '../../formats/zarr/integers.js';
import type { Numbers } from '../../formats/zarr/rows.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Batches } from '../../table/batch.js';
import { checkContigsIn, type Stretch, stretchesOf } from '../../table/contigs.js';
import { columnName, type Header, withContigLengths, withMeta } from '../../table/header.js';
import { columnOffsets, type ValueGrid, joinRuns } from '../../table/runs.js';
import type { Slice, SliceOptions } from '../options.js';
import { CONTENTS } from './layout.js';
import { type ClamStore, contigArray } from './store.js';

const GRID_CELLS = 1 << 17;

/** Some columns of one or more stores of the same kind, side by side. */
export class ClamColumns {
  readonly header: Header;
  /** For each store that is read: its columns that are wanted, and their places in a row. */
  private readonly parts: { store: ClamStore; columns: number[]; places: number[] }[];

  constructor(stores: readonly ClamStore[], wanted?: readonly string[]) {
    const [first] = stores;
    for (const store of stores.slice(1)) checkAlike(store, first);
    const all = stores.flatMap(({ columns }) => columns);
    const names = wanted ?? all;
    const known = new Set(all);
    const absent = names.find((name) => !known.has(name));
    if (absent !== undefined) throw new InputError(`no store has ${quote(absent)}; they have ${listSome(all)}`);
    const places = new Map(names.map((name, place) => [name, place]));
    const kept = all.filter((name) => places.has(name));
    if (kept.length !== places.size || names.length !== places.size) {
      const twice = [kept, names].flatMap((list) => list.filter((name, at) => list.indexOf(name) < at));
      throw new InputError(`${quote(twice[0])} would have two columns; choose with --sample-ids`);
    }
    this.parts = stores.flatMap((store) => {
      const columns = [...store.columns.keys()].filter((column) => places.has(store.columns[column]));
      return columns.length > 0
        ? { store, columns, places: columns.map((at) => places.get(store.columns[at]) ?? 0) }
        : [];
    });

    const columns = names.map((sample) => columnName({ sample, field: CONTENTS[first.kind].field }));
    const header = withContigLengths({ rows: 'sites', meta: [], columns }, first.lengths);
    const described = withPopulations(header, populationsAmong(stores, wanted && new Set(wanted)));
    this.header = first.kind === 'depth' ? described : withMeta(described, 'mask', first.kind);
  }

  rowsOf(stretches: readonly Stretch[]): Batches {
    return joinRuns(this.grids(stretches), this.header.columns.length);
  }

  private async *grids(stretches: readonly Stretch[]): AsyncGenerator<ValueGrid> {
    const { parts } = this;
    const width = this.header.columns.length;
    const step = Math.ceil(GRID_CELLS / width);
    const offsets = columnOffsets(width, 1);
    if (parts.length === 1) parts[0].places.forEach((place, column) => (offsets[place] = column));
    for (const { chrom, start, end } of stretches) {
      const arrays = await Promise.all(parts.map(({ store }) => contigArray(store, chrom)));
      const readers = arrays.map((array, part) => integerRows(array, { columns: parts[part].columns }));
      for (let place = start; place < end; place += step) {
        const length = Math.min(step, end - place);
        const pieces: Numbers[] = [];
        for (const read of readers) pieces.push(await read(place, place + length));
        const values = parts.length === 1 ? pieces[0] : this.sideBySide(pieces, length);
        yield { chrom, length, place, values, offsets, rowStep: width };
      }
    }
  }

  private sideBySide(pieces: readonly Numbers[], length: number): Uint32Array {
    const width = this.header.columns.length;
    const values = new Uint32Array(length * width);
    this.parts.forEach(({ places }, part) => {
      const piece = pieces[part];
      for (let row = 0, at = 0; row < length; row++)
        for (const place of places) values[row * width + place] = piece[at++];
    });
    return values;
  }
}

function checkAlike(store: ClamStore, first: ClamStore): void {
  if (store.kind !== first.kind) {
    throw new InputError(`holds ${store.kind}, and ${first.file} holds ${first.kind}; slice them apart`, store);
  }
  checkContigsIn(store, first, 'use one reference');
  checkContigsIn(first, store, 'use one reference');
}

function populationsAmong(stores: readonly ClamStore[], wanted: ReadonlySet<string> | undefined): Population[] {
  const members = new Map<string, string[]>();
  for (const { kind, populations = [] } of stores) {
    for (const { name, samples } of populations) {
      const kept = samples.filter((sample) => wanted?.has(kind === 'population_counts' ? name : sample) ?? true);
      if (kept.length > 0 || !wanted) members.set(name, [...new Set([...(members.get(name) ?? []), ...kept])]);
    }
  }
  return [...members].map(([name, samples]) => ({ name, samples }));
}

export function sliceClamStores(
  stores: readonly ClamStore[],
  { region, sampleIds, codes, fields }: SliceOptions,
): Slice {
  if (codes || fields)
    throw new UsageError(`--codes and --fields are for methylation, and this store holds ${stores[0].kind}`);
  const columns = new ClamColumns(stores, sampleIds);
  return {
    header: columns.header,
    batches: columns.rowsOf(stretchesOf(stores[0].lengths, region)),
    countType: 'uint32',
  };
}
