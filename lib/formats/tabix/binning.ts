// The binning index of the SAM, tabix and CSI specifications.

export const MIN_SHIFT = 14;
/** Reaches 2^29, and is the only depth that a TBI can have. */
export const TBI_DEPTH = 5;
/** With this many levels, the bins reach position 2^32. */
export const CSI_DEPTH = 6;

/** A bin by its size, 2^(14 + 3 height), and its place along the contig. Its number depends on the index's depth. */
export interface Bin {
  readonly height: number;
  readonly index: number;
  /** Offsets in the uncompressed text: from, to, from, to… */
  readonly chunks: number[];
}

export function binNumber({ height, index }: Pick<Bin, 'height' | 'index'>, depth: number): number {
  return (8 ** (depth - height) - 1) / 7 + index;
}

export class ContigIndex {
  readonly bins = new Map<number, Bin>();
  /** For each 16 kb window, the offset of the first record that reaches it or lies beyond. */
  readonly linear: number[] = [];
  records = 0;
  to = 0;

  constructor(
    readonly name: string,
    readonly from: number,
  ) {}

  /** Records must come in order of `start`. */
  add(start: number, end: number, from: number, to: number): void {
    const lastWindow = Math.max(start, end - 1) >>> MIN_SHIFT;
    let height = 0;
    let index = start >>> MIN_SHIFT;
    for (; index !== lastWindow >>> (3 * height); height++) index >>>= 3;

    const key = index * 8 + height;
    const chunks = this.bins.get(key)?.chunks;
    if (!chunks) this.bins.set(key, { height, index, chunks: [from, to] });
    else if (chunks[chunks.length - 1] === from) chunks[chunks.length - 1] = to;
    else chunks.push(from, to);

    while (this.linear.length <= lastWindow) this.linear.push(from);
    this.records++;
    this.to = to;
  }
}
