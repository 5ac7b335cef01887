// Many names in memory that all threads share. As strings, the contigs of a draft assembly take 50 MB in each thread.

/** Plain data, so it can be sent to a thread, which copies none of it. */
export interface PackedNames {
  readonly bytes: Uint8Array;
  /** Where each name starts in `bytes`, and where the last one ends. */
  readonly starts: Uint32Array;
}

export const sharedWords = (count: number): Uint32Array => new Uint32Array(new SharedArrayBuffer(4 * count));

export function packNames(names: readonly string[]): PackedNames {
  const bytes = Buffer.from(new SharedArrayBuffer(names.reduce((sum, name) => sum + Buffer.byteLength(name), 0)));
  const starts = sharedWords(names.length + 1);
  names.forEach((name, index) => (starts[index + 1] = starts[index] + bytes.write(name, starts[index])));
  return { bytes, starts };
}

export function nameAt({ bytes, starts }: PackedNames, index: number): string {
  return Buffer.from(bytes.buffer, starts[index], starts[index + 1] - starts[index]).toString();
}

export function unpackNames(names: PackedNames): string[] {
  return Array.from({ length: names.starts.length - 1 }, (_, index) => nameAt(names, index));
}
