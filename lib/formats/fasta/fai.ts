import { InputError, quote } from '../../io/errors.js';
import type { RandomAccess } from '../../io/random-access.js';
import type { Reporter } from '../../io/reporter.js';
import { forEachLine } from '../side/side-text.js';

/** A line of a `.fai`, in the words of faidx(5). */
export interface FaiEntry {
  readonly length: number;
  readonly offset: number;
  readonly lineBases: number;
  readonly lineWidth: number;
}

export type FaiIndex = ReadonlyMap<string, FaiEntry>;

/** As much of an index as reading needs. */
export interface FaiLookup {
  get(chrom: string): FaiEntry | undefined;
  keys(): Iterable<string>;
}

/** Where base `position` of a contig lies in the file. */
export function byteOffset({ offset, lineBases, lineWidth }: FaiEntry, position: number): number {
  return offset + Math.floor(position / lineBases) * lineWidth + (position % lineBases);
}

export async function readFai(path: string, report: Reporter): Promise<FaiIndex> {
  const index = new Map<string, FaiEntry>();
  await forEachLine(path, report, (line, place) => {
    if (line === '') return;
    const match = /^([^\t]+)\t(\d+)\t(\d+)\t(\d+)\t(\d+)/.exec(line);
    if (!match)
      throw new InputError(`${quote(line)} is not a line of a FASTA index; remove the file or make it again`, place);
    index.set(match[1], {
      length: Number(match[2]),
      offset: Number(match[3]),
      lineBases: Math.max(1, Number(match[4])),
      lineWidth: Number(match[5]),
    });
  });
  return index;
}

/** Whether the index still describes the file, judging by where its last contig begins and ends. */
export function fitsFile(index: FaiIndex, file: RandomAccess): boolean {
  const last = [...index.values()].at(-1);
  if (!last || last.offset < 1 || last.length === 0) return false;
  const spare = file.size - byteOffset(last, last.length - 1) - 1;
  if (spare < 0 || spare > 4) return false;
  const before = Buffer.alloc(1);
  file.read(before, last.offset - 1);
  return before.toString() === '\n';
}
