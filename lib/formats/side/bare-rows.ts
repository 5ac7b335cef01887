import { InputError } from '../../io/errors.js';
import { displayName } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { type CellRow, DELIMITERS, parseCells } from './cells.js';
import { readSideText } from './side-text.js';

export interface BareLayout {
  /** For messages, as in "a sample and a population". */
  readonly holds: string;
  /** For each column, what a header would call it. */
  readonly names: readonly RegExp[];
}

/** A small table whose columns are known by their place. A header is passed over, with any title above it. */
export async function readBareRows(path: string, { holds, names }: BareLayout, report: Reporter): Promise<CellRow[]> {
  const file = displayName(path);
  const text = (await readSideText(path, report)).replace(/^#.*|^sep=.$/gm, '');
  const delimiter = [DELIMITERS[0], DELIMITERS[2], DELIMITERS[1]].find((candidate) => text.includes(candidate));
  const parsed = parseCells(delimiter ? text : text.replace(/[^\S\n]+/g, '\t'), delimiter ?? '\t', file);
  // Typed files line their columns up with several tabs, or have spaces on some lines.
  const all = parsed.map(({ cells, line }) => ({
    cells: cells.length === 1 ? cells[0].split(/\s+/) : cells.filter((cell) => cell !== ''),
    line,
  }));
  const header = all.findIndex(({ cells }) => names.every((name, column) => name.test(cells.at(column) ?? '')));
  const isTitle = (row: number): boolean => row < header && parsed[row].cells.filter(Boolean).length === 1;
  const rows = all.filter((_, row) => row !== header && !isTitle(row));
  const wrong = rows.find(({ cells }) => cells.length !== names.length);
  if (wrong) throw new InputError(`this line should hold ${holds}, separated by tabs`, { file, line: wrong.line });
  if (rows.length === 0) throw new InputError(`has no rows; write ${holds} on each line`, { file });
  return rows;
}
