// Small tables that usually have no header, such as a list of samples and their populations.
import { InputError } from '../../io/errors.js';
import { type Input, openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { firstOf, isWorkbook, readWorksheets } from '../xlsx/read.js';
import { type CellRow, parseCells } from './cells.js';
import { readSideText } from './side-text.js';

export interface BareLayout {
  /** What a row holds, in the words of a message: "a sample and a population". */
  readonly holds: string;
  /** For each column, what a header would call it. */
  readonly names: readonly RegExp[];
}

/** A small table whose columns are known by their place, or by a header, which may have a title above it. */
export async function readBareRows(path: string, { holds, names }: BareLayout, report: Reporter): Promise<CellRow[]> {
  const input = await openInput(path);
  const file = input.name;
  const all = await (isWorkbook(input) ? workbookRows : textRows)(input, report);
  const fieldsIn = ({ cells }: CellRow): number[] => names.map((name) => cells.findIndex((cell) => name.test(cell)));
  const header = all.findIndex((row) => !fieldsIn(row).includes(-1));
  const fields = header < 0 ? [...names.keys()] : fieldsIn(all[header]);
  const width = header < 0 ? names.length : all[header].cells.length;
  const rows = all.filter(({ isOneCell }, row) => row > header || (row < header && !isOneCell));
  const wrong = rows.find(({ cells }) => cells.length !== width);
  if (wrong) {
    const wanted = width > names.length ? `the ${width} cells of the header` : holds;
    throw new InputError(`this line should hold ${wanted}, separated by tabs`, { file, line: wrong.line });
  }
  if (rows.length === 0) throw new InputError(`has no rows; write ${holds} on each line`, { file });
  return rows.map(({ cells, line }) => ({ cells: fields.map((field) => cells[field]), line }));
}

interface TypedRow extends CellRow {
  /** True if the line was one cell before it was split at spaces, as a title is. */
  readonly isOneCell: boolean;
}

/** Typed files line their columns up with several tabs, or have spaces on some lines. */
function typedRow({ cells, line }: CellRow): TypedRow {
  const filled = cells.filter((cell) => cell !== '');
  return { cells: cells.length === 1 ? cells[0].split(/\s+/) : filled, line, isOneCell: filled.length === 1 };
}

async function textRows(input: Input, report: Reporter): Promise<TypedRow[]> {
  const text = (await readSideText(input, report)).normalize().replace(/^#.*|^sep=.$/gm, '');
  const delimiter = ['\t', ';', ','].find((candidate) => text.includes(candidate));
  return parseCells(delimiter ? text : text.replace(/[^\S\n]+/g, '\t'), delimiter ?? '\t', input.name).map(typedRow);
}

async function workbookRows(input: Input, report: Reporter): Promise<TypedRow[]> {
  const sheets = (await readWorksheets(input)).filter(({ rows }) => rows.length > 0);
  return firstOf(sheets, input.name, report).map(typedRow);
}
