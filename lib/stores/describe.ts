// What zarr-info shows.
import { itemSize } from '../formats/zarr/array.js';
import { typeName, type ZarrStore } from '../formats/zarr/store.js';
import { isClamStore, openClamStore, summariseClamStore } from './clam/store.js';
import { assayOf, openMethylationStore, referenceOf } from './methylation/store.js';
import type { Summary } from './options.js';

interface ArraySummary {
  readonly name: string;
  readonly type: string;
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  /** The size without compression, or null for strings of any length. */
  readonly bytes: number | null;
  /** The size of the array's files, or null where those cannot be listed. */
  readonly stored_bytes: number | null;
}

export type Description = Summary & { readonly arrays: readonly ArraySummary[] };

export async function summarise(zarr: ZarrStore): Promise<Summary> {
  if (isClamStore(zarr)) return summariseClamStore(await openClamStore(zarr));
  const store = await openMethylationStore(zarr);
  return {
    kind: 'methylation',
    format: store.own?.format ?? null,
    assay: assayOf(store),
    codes: store.names,
    context: store.context ?? null,
    strands: store.own?.strands ?? 'apart',
    reference: referenceOf(store) ?? null,
    rows: store.rowCount,
    samples: store.samples,
    contigs: (await store.contigs.all()).map(({ chrom, from, to }) => ({ name: chrom, rows: to - from })),
  };
}

export async function describeStore(zarr: ZarrStore): Promise<Description> {
  const summary = await summarise(zarr);
  const files = zarr.files.list();
  const stored = new Map<string, number>();
  for (const [key, size] of files ?? []) {
    for (let slash = key.indexOf('/'); slash >= 0; slash = key.indexOf('/', slash + 1)) {
      stored.set(key.slice(0, slash), (stored.get(key.slice(0, slash)) ?? 0) + size);
    }
  }
  const arrays = (await zarr.arrays()).map(({ name, type, shape, chunkShape }) => ({
    name,
    type: typeName(type),
    shape,
    chunks: chunkShape,
    bytes: typeName(type) === 'string' ? null : shape.reduce((product, length) => product * length, itemSize(type)),
    stored_bytes: stored.get(name) ?? null,
  }));
  return { store: zarr.file, zarr_version: zarr.version, ...summary, arrays };
}

/** Tab-separated: a line for each fact, sample, contig and array, with what it is in the first column. */
export function formatDescription({ samples, contigs, arrays, ...facts }: Description): string {
  const cell = (value: unknown, separator = ','): string => {
    if (Array.isArray(value)) return value.map((item) => cell(item)).join(separator);
    return typeof value === 'string' ? value.replace(/\p{Cc}/gu, ' ') : value === null ? '.' : JSON.stringify(value);
  };
  const lines = [
    ...Object.entries(facts).map(([key, value]) => [key, cell(value)]),
    ...samples.map((sample) => ['sample', cell(sample)]),
    ...contigs.map((contig) => ['contig', ...Object.values(contig).map((value) => cell(value))]),
    ...arrays.map((array) => ['array', ...Object.values(array).map((value) => cell(value, 'x'))]),
  ];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}
