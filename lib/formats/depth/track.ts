import { basename } from 'node:path';
import { displayName } from '../../io/read/raw-input.js';

/** The most bases that one call reads. */
export const MOST_BASES = 1 << 14;

/** Fills `target` with the depths from `start` on. Each call must start at or after the end of the one before. */
export type DepthReader = (start: number, target: Float64Array) => void;

/** One sample's depth along the genome. */
export interface DepthTrack {
  readonly sample: string;
  /** What the file's header calls the sample, if anything. */
  readonly statedSample?: string | undefined;
  /** What messages call the file. */
  readonly file: string;
  readonly lengths: ReadonlyMap<string, number>;
  /** False when the format states no lengths, so that they are only the largest ends seen. */
  readonly statesLengths: boolean;
  open(chrom: string): DepthReader;
}

/** clam's rule: `a.per-base.d4.gz` is `a`. */
export function depthSampleName(path: string): string {
  const name = basename(displayName(path));
  return name.split('.')[0] || name;
}
