// Anyone's table, read line by line so that its text can pass through unchanged.
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Output } from '../../io/write/output.js';
import type { ByteStream } from '../../io/write/sink.js';
import { looseName } from '../side-files/cells.js';
import { commandLine, isVersionLine, parseMetaLines, VERSION_PREFIX } from '../site-table/preamble.js';
import { shardProblem } from '../site-table/shards.js';
import { areNames, cellsIn, type Dialect, dialectOf, rowNamesNote } from '../text/dialect.js';
import { CUT_OFF } from '../text/ending.js';
import { LineReader } from '../text/line-reader.js';
import { writeRows } from '../write-table.js';
import { delimiterOf, isTrackLine, type TableHead, TableRows } from './table-rows.js';

export interface Delimited extends TableHead {
  /** The name of the first input. */
  readonly file: string;
  /** The cells of the first row, where there is no header to tell what they are. */
  readonly firstRow?: readonly string[];
  /**
   * Yields whenever there are rows to read:
   *
   *     for await (const rows of table.blocks) while (rows.nextRow()) use(rows.row.whole(1));
   */
  readonly blocks: AsyncIterable<TableRows>;
}

/** Several operands with the same header are read one after another. */
export async function readDelimited(paths: readonly string[], report: Reporter): Promise<Delimited> {
  const first = await openDelimited(paths[0], report);

  async function* blocks(): AsyncGenerator<TableRows> {
    for (const [index, path] of paths.entries()) {
      const part = index === 0 ? first : await openDelimited(path, report);
      const problem =
        part.headerLine === first.headerLine
          ? shardProblem(parseMetaLines(part.preamble), parseMetaLines(first.preamble), first.file)
          : `its header differs from that of ${first.file}`;
      if (problem) throw new InputError(problem, { file: part.file });
      const rows = new TableRows(part.lines, first);
      while (await part.lines.fill()) yield rows;
    }
  }
  return { ...first, blocks: blocks() };
}

type Opened = Omit<Delimited, 'blocks'> & { readonly lines: LineReader };

async function openDelimited(path: string, report: Reporter): Promise<Opened> {
  const lines = await LineReader.open(path);
  const { file } = lines;
  const preamble: string[] = [];
  let hasRow = false;
  while (!hasRow && (await lines.nextLine())) {
    const text = lines.lineText();
    hasRow = !lines.isComment && !isTrackLine(text);
    if (!hasRow) preamble.push(text);
    lines.needsFinalNewline ||= isVersionLine(text);
  }
  if (!hasRow && preamble.length === 0) throw new InputError('is empty', { file });
  if (!hasRow && VERSION_PREFIX.startsWith(preamble.join('\n'))) throw new InputError(CUT_OFF, { file });

  const lastComment = /^#(?!#)/.test(preamble.at(-1) ?? '') ? preamble.at(-1) : undefined;
  const isOurs = preamble.some(isVersionLine);
  const { dialect, firstRow } = hasRow ? await readFirstRow(lines, isOurs, lastComment) : {};
  if (dialect?.hasRowNames) report.note(rowNamesNote(file));
  const commentCells = lastComment === undefined ? [] : split(lastComment.replace(/^#\s*/, ''), dialect);
  const commentWidth = commentCells.length;
  const isNames = firstRow && areNames(firstRow);
  const width = firstRow?.length ?? commentWidth;
  const commentIsHeader = commentWidth > 1 ? commentWidth === width || !isNames : commentWidth === width && !isNames;
  const opened = { file, lines, preamble, dialect };
  if (isNames && !commentIsHeader) return { ...opened, headerLine: lines.lineText(), columns: firstRow, width };

  if (firstRow) lines.unread();
  return commentIsHeader
    ? { ...opened, headerLine: preamble.pop(), columns: commentCells, firstRow, width: commentWidth }
    : { ...opened, headerLine: undefined, columns: [], firstRow, width };
}

const split = (line: string, dialect: Dialect | undefined): string[] =>
  dialect ? cellsIn(line, dialect.delimiter) : line.split('\t');

/** Leaves the reader on that row, and splitting lines as the table needs. */
async function readFirstRow(
  lines: LineReader,
  isOurs: boolean,
  lastComment: string | undefined,
): Promise<{ dialect?: Dialect; firstRow?: string[] }> {
  if (isOurs || lastComment?.includes('\t')) return { firstRow: lines.texts() };
  const dialect = dialectOf(await lines.lookAhead());
  lines.splitOn(dialect ?? 'tab');
  lines.next();
  return { dialect, firstRow: split(lines.lineText(), dialect) };
}

/** The index of a column given by its name, or by its number from 1. Letter case matters only where it tells two apart. */
export function findColumn(table: Pick<Delimited, 'columns' | 'width' | 'file'>, wanted: string): number {
  const { columns, width, file } = table;
  const named = (form: (name: string) => string): number[] =>
    [...columns.keys()].filter((index) => form(columns[index]) === form(wanted));
  const exact = named((name) => name.trim());
  const matches = exact.length > 0 ? exact : named(looseName);
  if (matches.length > 1) throw new InputError(`has two columns named ${quote(wanted)}; give a number`, { file });
  if (matches.length === 1) return matches[0];
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= width) return Number(wanted) - 1;
  const known = columns.length > 0 ? `its columns are ${listSome(columns, 20)}` : 'it has no header, so give a number';
  throw new InputError(`has no column ${quote(wanted)}; ${known}`, { file });
}

/**
 * Writes `rows` below the table's own head, with `added` columns. Only a table of ours gains a `##command` line. The
 * rows are those of `TableRows.copyTo`, or with `asWritten`, the table's own lines with their own delimiter.
 */
export async function writeDelimited(
  table: Delimited,
  added: readonly string[],
  rows: ByteStream,
  output: Output,
  { asWritten = false } = {},
): Promise<void> {
  const head = headOf(table, added, output.command, asWritten);
  await writeRows(withHead(head, rows), output, {
    headerLines: head.findLastIndex((line) => !line.startsWith('#')) + 1,
  });
}

/** The text that `writeDelimited` would write, for another stage of the same tool. */
export function delimitedText(
  table: Delimited,
  added: readonly string[],
  rows: ByteStream,
): AsyncGenerator<Uint8Array> {
  return withHead(headOf(table, added), rows);
}

async function* withHead(head: readonly string[], rows: ByteStream): AsyncGenerator<Uint8Array> {
  yield Buffer.from(head.map((line) => `${line}\n`).join(''));
  yield* rows;
}

function headOf(table: Delimited, added: readonly string[], command?: string, asWritten = false): string[] {
  const { preamble, headerLine, columns, file } = table;
  const clash = added.find((column) => columns.includes(column));
  if (clash !== undefined) throw new InputError(`already has a column ${quote(clash)}`, { file });
  const head = [...preamble];
  if (preamble.some(isVersionLine) && command !== undefined) head.push(commandLine(command));
  const delimiter = asWritten ? delimiterOf(table) : '\t';
  const own = delimiter === delimiterOf(table) ? [headerLine] : columns;
  const cellOf = (name: string): string => (name.includes(delimiter) ? `"${name.replaceAll('"', '""')}"` : name);
  if (headerLine !== undefined) head.push([...own, ...added.map(cellOf)].join(delimiter));
  return head;
}
