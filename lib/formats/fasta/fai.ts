import { InputError, quote } from '../../io/errors.js';
import type { RandomAccess } from '../../io/read/random-access.js';
import type { Reporter } from '../../io/reporter.js';
import { forEachLine } from '../side-files/side-text.js';
import { NEWLINE } from '../text/bytes.js';
import { type FaiIndex, FaiIndexBuilder, type FaiEntry } from './fai-index.js';

/** Where base `position` of a contig lies in the file. */
export function byteOffset({ offset, lineBases, lineWidth }: FaiEntry, position: number): number {
  return offset + Math.floor(position / lineBases) * lineWidth + (position % lineBases);
}

export async function readFai(path: string, report: Reporter): Promise<FaiIndex> {
  const index = new FaiIndexBuilder();
  await forEachLine(path, report, (line, place) => {
    if (line === '') return;
    const match = /^([^\t]+)\t(\d+)\t(\d+)\t(\d+)\t(\d+)/.exec(line);
    if (!match)
      throw new InputError(`${quote(line)} is not a line of a FASTA index; remove the file or make it again`, place);
    index.add(match[1], {
      length: Number(match[2]),
      offset: Number(match[3]),
      lineBases: Math.max(1, Number(match[4])),
      lineWidth: Number(match[5]),
    });
  });
  return index.build();
}

/** Each costs a read, so an assembly of many contigs has only some checked. */
const MOST_TITLES_CHECKED = 100;
const MOST_TITLE_BYTES = 1 << 20;

/** Whether the index still describes the file, judging by where it ends and by the titles between its contigs. */
export function fitsFile(index: FaiIndex, file: RandomAccess): boolean {
  const { size } = index;
  const last = size > 0 ? index.at(size - 1)[1] : undefined;
  if (!last || last.length === 0) return false;
  const spare = file.size - endOf(last);
  if (spare < 0 || spare > 4) return false;
  const step = Math.ceil(size / MOST_TITLES_CHECKED);
  const checked = Array.from({ length: Math.ceil(size / step) }, (_, count) => count * step);
  return [...checked, size - 1].every((at) => {
    const [name, { offset }] = index.at(at);
    const from = at === 0 ? 0 : endOf(index.at(at - 1)[1]);
    if (offset <= from || offset > file.size || offset - from > MOST_TITLE_BYTES) return false;
    const between = Buffer.alloc(offset - from);
    file.read(between, from);
    // samtools leaves a contig with no bases out of the index, so there may be several titles.
    const titles = between
      .toString()
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    const lastName = titles.at(-1)?.slice(1).trimStart().split(/\s/, 1)[0];
    return lastName === name && between.at(-1) === NEWLINE && titles.every((title) => title.startsWith('>'));
  });
}

/** The offset just after a contig's last base. */
const endOf = (entry: FaiEntry): number =>
  entry.length === 0 ? entry.offset : byteOffset(entry, entry.length - 1) + 1;
