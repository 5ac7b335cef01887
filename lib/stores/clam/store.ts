// Opens one of clam's stores, of depths or of callable sites, and checks its metadata.
import { contigsFromJson } from '../../formats/json/contigs.js';
import { asName, listOf, member } from '../../formats/json/shape.js';
import { asMaskKind, asPopulation, type Population } from '../../formats/popgen/meta.js';
import type { ZarrArray } from '../../formats/zarr/array.js';
import type { ZarrStore } from '../../formats/zarr/store.js';
import { InputError, quote } from '../../io/errors.js';
import { checkSampleCount } from '../../table/header.js';
import type { Summary } from '../options.js';
import { type ClamKind, CONTENTS, METADATA_KEY } from './layout.js';

export interface ClamStore {
  readonly zarr: ZarrStore;
  readonly file: string;
  readonly kind: ClamKind;
  readonly lengths: ReadonlyMap<string, number>;
  /** Samples, or populations in a store of counts. */
  readonly columns: readonly string[];
  readonly populations: readonly Population[] | undefined;
}

export function isClamStore({ attributes }: ZarrStore): boolean {
  return attributes[METADATA_KEY] !== undefined;
}

export async function openClamStore(zarr: ZarrStore): Promise<ClamStore> {
  const { file } = zarr;
  if (!isClamStore(zarr)) throw new InputError('is not a store of depth or of callable sites', { file });
  const fail = (key: string): never => {
    throw new InputError(`the ${key} of its ${METADATA_KEY} cannot be read; make the store again`, { file });
  };
  const metadata = zarr.attributes[METADATA_KEY];
  const optional = <T>(key: string, convert: (value: unknown) => T | undefined): T | undefined => {
    const value = member(metadata, key) ?? undefined;
    return value === undefined ? undefined : (convert(value) ?? fail(key));
  };
  const lengths = contigsFromJson(member(metadata, 'contigs'), 'length') ?? fail('contigs');
  const columns = listOf(member(metadata, 'column_names'), asName) ?? [];
  if (columns.length === 0 || new Set(columns).size < columns.length) fail('column_names');
  checkSampleCount(columns.length);
  const populations = optional('populations', (list) => listOf(list, asPopulation));
  const kind = optional('callable_loci_type', asMaskKind) ?? (await unstatedKind(zarr, lengths));
  return { zarr, file, kind, lengths, columns, populations };
}

/** Older masks do not say what they are, but no store of depth has their types. */
async function unstatedKind(zarr: ZarrStore, lengths: ReadonlyMap<string, number>): Promise<ClamKind> {
  const first = lengths.keys().next().value;
  const type = first === undefined ? undefined : (await zarr.array(first)).type;
  return type === 'uint16' ? 'population_counts' : type === 'bool' ? 'sample_masks' : 'depth';
}

export async function contigArray({ zarr, kind, lengths, columns }: ClamStore, chrom: string): Promise<ZarrArray> {
  const array = await zarr.array(chrom);
  const [shape, wanted] = [array.shape, [lengths.get(chrom), columns.length]].map((sizes) => sizes.join(' x '));
  if (shape !== wanted) array.fail(`is ${shape}, and the store's metadata says ${wanted}; make the store again`);
  if (array.type !== CONTENTS[kind].type) array.fail(`holds ${quote(array.type)}, and not ${CONTENTS[kind].type}`);
  return array;
}

export function summariseClamStore({ kind, lengths, columns, populations = [] }: ClamStore): Summary {
  return {
    kind,
    populations: populations.map(({ name }) => name),
    samples: kind === 'population_counts' ? populations.flatMap(({ samples }) => samples) : columns,
    contigs: [...lengths].map(([name, length]) => ({ name, length })),
  };
}
