import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { parseDecimal } from '../text/numbers.js';
import { type CellRow, looseName } from './cells.js';
import { readGrid } from './grid.js';

// In order of preference: beside a gene_id, a gene is a symbol, and beside a status, an expression is a level.
const ID_NAMES = [/^gene_?ids?$/, /^ensembl_gene_id$/, /^locus_tag$/, /^id$/, /^gene$/];
const STATUS_NAMES = [/^status$/, /^(expression|de)_status$/, /^(regulation|direction)$/, /^expression$/];

const preferred = (names: readonly string[], patterns: readonly RegExp[]): number =>
  patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((column) => column >= 0) ?? -1;

/** Each gene id's status, from two columns with or without a header, or from any table with a column `status`. */
export async function readExpression(path: string, report: Reporter): Promise<Map<string, string>> {
  const { file, rows: all } = await readGrid(path, isHeader, report);
  const header = all.length > 0 && isHeader(all[0].cells) ? all[0].cells.map(looseName) : undefined;
  const rows = all.slice(header ? 1 : 0).filter(({ cells }) => !cells[0].startsWith('#'));
  if (rows.length === 0) throw new InputError('has no rows; write a gene id and a status on each line', { file });
  const statusAt = preferred(header ?? [], STATUS_NAMES);
  const namedId = preferred(header ?? [], ID_NAMES);
  const idAt = namedId >= 0 ? namedId : Number(statusAt === 0);
  const statusOf = ({ cells }: CellRow): string => cells.at(statusAt >= 0 ? statusAt : Number(idAt === 0)) ?? '';
  checkShape(rows, statusAt < 0 ? 2 : (header?.length ?? 0), statusOf, file);

  if (!header && rows.every(({ cells }) => /^(UP|DOWN|NDE)$/i.test(cells[0])))
    throw new InputError('has its statuses first; put the ids first, or add a header of status and gene_id', { file });

  const statuses = new Map<string, string>();
  const of = `rows of ${file}`;
  const incomplete = { of, what: `${of} with no id or no status`, remedy: 'name the right columns gene_id and status' };
  report.saw(of, rows.length);
  for (const row of rows) {
    const [id, status] = [row.cells.at(idAt) ?? '', statusOf(row)];
    const earlier = statuses.get(id) ?? status;
    if (id === '' || /^(|NA|N\/A|#N\/A|\.)$/i.test(status)) report.skip(incomplete);
    else if (earlier === status) statuses.set(id, status);
    else throw new InputError(`${quote(id)} is both ${earlier} and ${status}; keep one row`, { file, line: row.line });
  }
  return statuses;
}

function isHeader(cells: readonly string[]): boolean {
  const names = cells.map(looseName);
  return names.length > 1 && preferred(names, [...ID_NAMES, ...STATUS_NAMES]) >= 0;
}

/** A table of fold changes would otherwise give every gene a status of its own. */
function checkShape(rows: readonly CellRow[], width: number, statusOf: (row: CellRow) => string, file: string): void {
  const advice = 'give two columns, a gene id and a status such as UP, DOWN or NDE, or name a column status';
  const wide = rows.find(({ cells }) => cells.slice(width).some((cell) => cell !== ''));
  if (wide) throw new InputError(`this row has more than ${width} cells; ${advice}`, { file, line: wide.line });
  if (rows.every((row) => statusOf(row) === '')) throw new InputError(`has no statuses; ${advice}`, { file });
  const numeric = rows.find((row) => !Number.isInteger(parseDecimal(statusOf(row).replace(',', '.')) || 0));
  const levels = new Set(rows.map(statusOf).filter((status) => /^\d\d+$/.test(status)));
  if (levels.size > 1) throw new InputError(`has counts (${listSome(levels, 3)}) for statuses; ${advice}`, { file });
  if (numeric) throw new InputError(`${statusOf(numeric)} is a number; ${advice}`, { file, line: numeric.line });
}
