// The output of gff-genes. modalysis's gene tables and a BED of genes are read as one too.
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { NO_STRAND, STRAND_SYMBOLS } from '../../table/batch.js';
import { looseName } from '../side-files/cells.js';
import { readRegions } from '../side-files/regions-bed.js';
import type { Regions } from '../side-files/regions.js';
import { warnIfCutOff, watchEnding } from '../text/ending.js';
import type { Row } from '../text/rows.js';
import type { Expression, Gene, GeneTable } from './gene.js';

const COLUMNS = ['gene_id', 'gene_name', 'strand', 'biotype', 'description'];
const EXPRESSION_PREFIX = 'expression_';
/** An empty last cell would upset bedtools. */
const NONE = '.';

export const expressionColumns = (expression: Expression): string[] =>
  [...expression.keys()].map((label) => EXPRESSION_PREFIX + label);

export const expressionCells = (expression: Expression, id: string): string[] =>
  [...expression.values()].map((statuses) => statuses.get(id) ?? NONE);

export function* geneTableRows({ genes, expression }: GeneTable): Generator<Row> {
  yield ['#chrom', 'start', 'end', ...COLUMNS, ...expressionColumns(expression)];
  for (const { chrom, start, end, id, name, strand, biotype, description } of genes) {
    const texts = [biotype || NONE, description || NONE, ...expressionCells(expression, id)];
    yield [chrom, start, end, id, name, STRAND_SYMBOLS[strand], ...texts];
  }
}

export async function parseGeneTable(input: Input, report: Reporter): Promise<GeneTable> {
  const watched = watchEnding(input);
  const regions = await readRegions(watched, report);
  warnIfCutOff(watched, report);
  const { file, extraColumns } = regions;
  const columns = regions.hasHeader ? extraColumns : presumedColumns(regions);
  const cellsUnder = (...names: string[]): string[] | undefined => {
    const index = names.map((name) => columns.findIndex((column) => looseName(column) === name)).find((at) => at >= 0);
    return index === undefined ? undefined : regions.extras.at(index)?.map((cell) => (cell === NONE ? '' : cell));
  };
  const ids = cellsUnder('gene_id', 'name');
  if (!ids) throw new InputError(`has no column gene_id, but ${listSome(columns)}; make it with gff-genes`, { file });
  const [names, biotypes, descriptions] = ['gene_name', 'biotype', 'description'].map((name) => cellsUnder(name));

  const genes = ids.map((id, row): Gene => {
    const [chrom, start, end] = [regions.chromOf(row), regions.start[row], regions.end[row]];
    if (id === '') throw new InputError(`the gene at ${chrom}:${start}-${end} has no id`, { file });
    const texts = { name: names?.[row] || id, biotype: biotypes?.[row] ?? '', description: descriptions?.[row] ?? '' };
    return { chrom, start, end, strand: regions.strand[row], id, ...texts };
  });
  const expression = splitExpression(cellsUnder('expression') ?? [], ids, file);
  columns.forEach((column, index) => {
    if (!looseName(column).startsWith(EXPRESSION_PREFIX)) return;
    const pairs = regions.extras[index].map((status, row) => [ids[row], status] as const);
    expression.set(column.slice(EXPRESSION_PREFIX.length), new Map(pairs.filter(([, status]) => status !== NONE)));
  });
  return { file, genes, expression };
}

/** With no header, a table that has strands is BED, and any other is modalysis's. */
function presumedColumns({ strand, extras }: Regions): string[] {
  const isBed = strand.some((value) => value !== NO_STRAND);
  if (!isBed) return ['gene_id', 'description', 'expression'];
  const isOurs = extras.length >= 5 && extras[1].some((cell) => !/^[\d.]+$/.test(cell));
  return isOurs ? COLUMNS : ['gene_id'];
}

/** modalysis has all labels in one cell: `liver: UP; brain: NDE`. */
export function joinExpression(expression: Expression, id: string): string {
  const known = [...expression].filter(([, statuses]) => statuses.has(id));
  return known.map(([label, statuses]) => `${label}: ${statuses.get(id) ?? ''}`).join('; ');
}

function splitExpression(cells: string[], ids: string[], file: string): Map<string, Map<string, string>> {
  const expression = new Map<string, Map<string, string>>();
  cells.forEach((cell, row) => {
    for (const item of cell.split(';').filter((part) => part.trim() !== '')) {
      const match = /^\s*(.+?)\s*:\s*(.*?)\s*$/.exec(item);
      if (!match) throw new InputError(`${quote(item)}, of gene ${ids[row]}, is not "label: status"`, { file });
      const statuses = expression.get(match[1]) ?? new Map<string, string>();
      expression.set(match[1], match[2] === '' ? statuses : statuses.set(ids[row], match[2]));
    }
  });
  return expression;
}
