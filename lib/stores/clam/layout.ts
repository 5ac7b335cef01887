// clam's stores: an array for each contig, with a row for each base.
import { CALLABLE_FIELD, DEPTH_FIELD, type MaskKind } from '../../formats/popgen/meta.js';
import { type ArraySpec, bloscCodecs } from '../../formats/zarr/writer.js';

export const METADATA_KEY = 'clam_metadata';
export type ClamKind = 'depth' | MaskKind;

export interface Contents extends Pick<ArraySpec, 'codecs'> {
  readonly type: 'uint32' | 'uint16' | 'bool';
  readonly largest: number;
  /** The field that the store's values have in a table, as in `SAMPLE:depth`. */
  readonly field: string;
}

export const CONTENTS: Readonly<Record<ClamKind, Contents>> = {
  depth: { type: 'uint32', largest: 2 ** 32 - 1, field: DEPTH_FIELD, codecs: bloscCodecs('uint32', 'zstd') },
  population_counts: {
    type: 'uint16',
    largest: 2 ** 16 - 1,
    field: CALLABLE_FIELD,
    codecs: bloscCodecs('uint16', 'zstd'),
  },
  sample_masks: { type: 'bool', largest: 1, field: CALLABLE_FIELD, codecs: [{ name: 'packbits' }] },
};
