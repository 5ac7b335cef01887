// Anyone's tab-separated table, read line by line so that its text can pass through unchanged.
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Output } from '../../io/output.js';
import type { ByteStream } from '../../io/sink.js';
import { commandLine, isVersionLine } from '../site-table/preamble.js';
import { writeRows } from '../write-table.js';
import { CUT_OFF } from './ending.js';
import { LineReader } from './line-reader.js';
import { parseDecimal } from './numbers.js';

export interface Delimited {
  /** The name of the first input. */
  readonly file: string;
  /** The comment, `track` and `browser` lines above the header, as written. */
  readonly preamble: readonly string[];
  /** As written. Undefined when the table has none. */
  readonly headerLine: string | undefined;
  /** The header's names, without its `#`. */
  readonly columns: readonly string[];
  /** The cells of the first row, where there is no header to tell what they are. */
  readonly firstRow?: readonly string[];
  /** The number of fields in a row. */
  readonly width: number;
  /** Yields a reader whenever it has lines; loop over `next()` each time. Comment lines are among them. */
  readonly blocks: AsyncIterable<LineReader>;
}

/** Several operands with the same header are read one after another. */
export async function readDelimited(paths: readonly string[]): Promise<Delimited> {
  const first = await openDelimited(paths[0]);

  async function* blocks(): AsyncGenerator<LineReader> {
    for (const [index, path] of paths.entries()) {
      const { lines, headerLine, file } = index === 0 ? first : await openDelimited(path);
      if (headerLine !== first.headerLine)
        throw new InputError(`its header differs from that of ${first.file}`, { file });
      while (await lines.fill()) yield lines;
    }
  }

  const columns = first.headerLine?.replace(/^#\s*/, '').split('\t') ?? [];
  return { ...first, columns, blocks: blocks() };
}

type Opened = Omit<Delimited, 'columns' | 'blocks'> & { readonly lines: LineReader };

async function openDelimited(path: string): Promise<Opened> {
  const lines = await LineReader.open(path);
  const { file } = lines;
  const preamble: string[] = [];
  let firstRow: string[] | undefined;
  while (!firstRow && (await lines.nextLine())) {
    const text = lines.lineText();
    if (lines.isComment || /^(track|browser) /.test(text)) preamble.push(text);
    else firstRow = lines.texts();
    lines.needsFinalNewline ||= isVersionLine(text);
  }
  if (!firstRow && preamble.length === 0) throw new InputError('is empty', { file });
  if (!firstRow && '##sitepipe='.startsWith(preamble.join('\n'))) throw new InputError(CUT_OFF, { file });

  const lastComment = preamble.at(-1) ?? '';
  const commentWidth = /^#(?!#)/.test(lastComment) ? lastComment.split('\t').length : 0;
  const isNames = firstRow?.every((cell) => Number.isNaN(parseDecimal(cell)) && !/^(NA|NaN)$/i.test(cell));
  const width = firstRow?.length ?? commentWidth;
  const commentIsHeader = commentWidth > 1 ? commentWidth === width || !isNames : commentWidth === width && !isNames;
  if (isNames && !commentIsHeader) return { file, lines, preamble, headerLine: lines.lineText(), width };

  if (firstRow) lines.unread();
  const headerLine = commentIsHeader ? preamble.pop() : undefined;
  return { file, lines, preamble, headerLine, firstRow, width: commentIsHeader ? commentWidth : width };
}

/** The index of a column given by its name, or by its number from 1. */
export function findColumn({ columns, width, file }: Delimited, wanted: string): number {
  const bare = (name: string): string => name.trim().replace(/^"(.*)"$/, '$1');
  const matches = [...columns.keys()].filter((index) => bare(columns[index]) === wanted);
  if (matches.length > 1) throw new InputError(`has two columns named ${quote(wanted)}; give a number`, { file });
  if (matches.length === 1) return matches[0];
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= width) return Number(wanted) - 1;
  const known =
    columns.length > 0
      ? `its tab-separated columns are ${listSome(columns, 20)}`
      : 'it has no header, so give a number';
  throw new InputError(`has no column ${quote(wanted)}; ${known}`, { file });
}

/** Writes `rows` below the table's own head, with `added` columns. Only a table of ours gains a `##command` line. */
export async function writeDelimited(
  table: Delimited,
  added: readonly string[],
  rows: ByteStream,
  output: Output,
): Promise<void> {
  const { preamble, headerLine, columns, file } = table;
  const clash = added.find((column) => columns.includes(column));
  if (clash !== undefined) throw new InputError(`already has a column ${quote(clash)}`, { file });
  const head = [...preamble];
  if (preamble.some(isVersionLine) && output.command !== undefined) head.push(commandLine(output.command));
  if (headerLine !== undefined) head.push([headerLine, ...added].join('\t'));

  async function* text(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(head.map((line) => `${line}\n`).join(''));
    yield* rows;
  }
  await writeRows(text(), output, { headerLines: head.findLastIndex((line) => !line.startsWith('#')) + 1 });
}
