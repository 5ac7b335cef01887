// What every kind of store is asked for, and gives.
import type { CountType } from '../formats/arrow/format.js';
import type { Reporter } from '../io/reporter.js';
import type { Table } from '../table/header.js';
import type { Region } from '../table/region.js';

export interface SliceOptions {
  readonly region?: Region;
  /** The samples to give, in this order. */
  readonly sampleIds?: readonly string[];
  /** Modification codes, or modality's names for them. */
  readonly codes?: readonly string[];
  /** Columns to add to `mod` and `valid`: counts such as `c` and `total`, or the store's arrays of text. */
  readonly fields?: readonly string[];
  readonly disableStrandMerging?: boolean;
  /** Only totals over windows of this width are wanted. A store that can sum them sooner gives a table of regions. */
  readonly windowSize?: number;
  /**
   * The caller promises to hold at most this many batches at once, so that their memory can be reused while it is still
   * in the processor's cache.
   */
  readonly mostHeld?: number;
  readonly report: Reporter;
}

export interface Slice extends Table {
  readonly countType?: CountType;
}

/** What zarr-info says of a store, apart from its arrays. */
export interface Summary {
  readonly kind: string;
  readonly samples: readonly string[];
  /** Each has one more key, such as `rows` or `length`, with a number. */
  readonly contigs: readonly { readonly name: string }[];
  readonly [detail: string]: unknown;
}
