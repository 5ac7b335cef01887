// What every kind of store is asked for, and gives.
import type { CountType } from '../formats/arrow/format.js';
import type { Reporter } from '../io/reporter.js';
import type { Table } from '../table/header.js';
import type { Region } from '../table/region.js';

export interface SliceOptions {
  readonly region?: Region;
  /** In this order. */
  readonly sampleIds?: readonly string[];
  /** Modification codes, or modality's names for them. */
  readonly codes?: readonly string[];
  /** Further columns. */
  readonly fields?: readonly string[];
  readonly disableStrandMerging?: boolean;
  /** A promise to hold no more than this many batches at once, so that their memory can be used again while cached. */
  readonly mostHeld?: number;
  readonly report: Reporter;
}

export interface Slice extends Table {
  readonly countType?: CountType;
}

/** For zarr-info. */
export interface Summary {
  readonly kind: string;
  readonly samples: readonly string[];
  /** Each has one more key, such as `rows` or `length`, with a number. */
  readonly contigs: readonly { readonly name: string }[];
  readonly [detail: string]: unknown;
}
