// Whether a tabix index describes the text beside it. Dates cannot tell, since a copy gives both files new ones.
import { InputError } from '../../io/errors.js';
import { readBgzfRange } from '../../io/read/bgzf-range.js';
import type { Input } from '../../io/read/input.js';
import { fileSize } from '../../io/read/raw-input.js';
import type { BinIndex } from './bin-index.js';

const WHOLE_NUMBER = /^\d+$/;

const firstLines = ({ head }: Input): string[] => head.toString('latin1').split('\n').slice(0, -1);
const cellsOf = (line: string): string[] => (line.startsWith('#') ? [] : line.trimEnd().split('\t'));

/** Why the index cannot be used, if it cannot. */
export async function mismatchOf(index: BinIndex, input: Input): Promise<string | undefined> {
  const { startColumn = 0, skippedLines = 0 } = index.layout ?? {};
  const isRow = (line: string): boolean => WHOLE_NUMBER.test(cellsOf(line).at(startColumn - 1) ?? '');
  const lines = firstLines(input);
  if (lines.slice(0, skippedLines).some(isRow)) return 'was made with tabix -S, which left out a row';
  const end = index.endOfRecords();
  const fits = end === undefined ? !lines.some(isRow) : await endsAt(input.path, end);
  return fits ? undefined : 'does not end where its file does';
}

/** Whether nothing but comments follows a virtual offset. */
async function endsAt(path: string, offset: bigint): Promise<boolean> {
  const size = fileSize(path) ?? 0;
  try {
    if (offset > BigInt(size) << 16n) return false;
    const blockStart = offset & ~0xffffn;
    const toSkip = Number(offset - blockStart);
    for await (const data of readBgzfRange(path, blockStart, BigInt(size) << 16n)) {
      if (data.length > 0) return toSkip <= data.length && !/^[^#\s]/m.test(data.toString('latin1', toSkip));
    }
    return toSkip === 0;
  } catch (error) {
    // The offset is not that of a block. If it is the file that is damaged, reading it whole will say so.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The rows have ends, which the index was not told of. It would miss one that reaches a region from before it. */
export function knowsOnlyStarts({ layout }: BinIndex, input: Input): boolean {
  if (!layout || (layout.endColumn !== 0 && layout.endColumn !== layout.startColumn)) return false;
  const spans = firstLines(input)
    .map((line) => cellsOf(line).slice(1, 3))
    .filter(([start = '']) => WHOLE_NUMBER.test(start))
    .map(([start, end]) => Number(end) - Number(start));
  return spans.every((width) => width >= 0) && spans.some((width) => width > 2);
}
