// Any table in the formats of spreadsheets and data frames.
import { openBinarySink, writeText } from '../../io/write/output.js';
import { drainInto } from '../../io/write/sink.js';
import { arrowFile, RecordWriter } from '../arrow/encode.js';
import { checkWorkbookSize, type WorkbookCell, writeWorkbook } from '../xlsx/write.js';
import { type Cells, cellNumber, type TypedCells, withTypes } from './cells.js';
import { csvText } from './csv.js';

export const TABLE_FORMATS = ['csv', 'json', 'ndjson', 'xlsx', 'arrow'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export function formatInName(path: string): TableFormat | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1];
  return (
    TABLE_FORMATS.find((format) => format === extension) ??
    (extension === 'jsonl' ? 'ndjson' : extension === 'feather' ? 'arrow' : undefined)
  );
}

export async function writeCells(cells: Cells, format: TableFormat, path: string): Promise<void> {
  if (format === 'csv') return writeText(csv(cells), path);
  if (format === 'xlsx') checkWorkbookSize(1, cells.columns.length);
  const typed = await withTypes(cells);
  if (format === 'arrow') return drainInto(openBinarySink(path), arrow(typed));
  if (format !== 'xlsx') return writeText(json(typed, format === 'json'), path);
  checkWorkbookSize(typed.rowCount + 1, typed.columns.length);
  return writeWorkbook('table', workbookRows(typed), path);
}

async function* csv({ columns, blocks }: Cells): AsyncGenerator<Uint8Array> {
  yield Buffer.from(csvText([columns]));
  for await (const rows of blocks) yield Buffer.from(csvText(rows));
}

/** Neither JSON nor a workbook has infinite numbers, so those stay text. */
function valueOf(cell: string, isText: boolean): string | number | null {
  const value = isText ? Infinity : cellNumber(cell);
  return Number.isNaN(value) ? null : Number.isFinite(value) ? value : cell;
}

async function* json({ columns, types, blocks }: TypedCells, isList: boolean): AsyncGenerator<Uint8Array> {
  const keys = columns.map((column) => `${JSON.stringify(column)}:`);
  const objectOf = (row: readonly string[]): string =>
    `{${row.map((cell, column) => keys[column] + JSON.stringify(valueOf(cell, types[column] === 'text'))).join()}}`;
  let isFirst = true;
  for await (const rows of blocks) {
    const objects = rows.map(objectOf);
    yield Buffer.from(isList ? `${isFirst ? '[' : ','}\n${objects.join(',\n')}` : `${objects.join('\n')}\n`);
    isFirst = false;
  }
  if (isList) yield Buffer.from(isFirst ? '[]\n' : '\n]\n');
}

async function* workbookRows({ columns, types, blocks }: TypedCells): AsyncGenerator<WorkbookCell[]> {
  yield columns.map((heading) => ({ heading }));
  for await (const rows of blocks)
    for (const row of rows) yield row.map((cell, column) => valueOf(cell, types[column] === 'text'));
}

function arrow({ columns, types, lines, blocks }: TypedCells): AsyncGenerator<Uint8Array> {
  const arrowTypes = { integer: 'int64', real: 'float64', text: 'utf8' } as const;
  const schema = {
    lines,
    fields: columns.map((name, column) => ({ name, type: arrowTypes[types[column]], nullable: true })),
  };
  const record = new RecordWriter(schema);

  function addNumbers(values: readonly number[], isInteger: boolean): void {
    const isValid = values.map((value) => !Number.isNaN(value));
    if (isInteger) record.numbers(BigInt64Array, isValid).set(values.map((value) => BigInt(value || 0)));
    else record.numbers(Float64Array, isValid).set(values);
  }
  async function* messages(): AsyncGenerator<Buffer> {
    for await (const rows of blocks) {
      record.begin(rows.length);
      for (const [column, type] of types.entries()) {
        const cells = rows.map((row) => row[column]);
        if (type === 'text') record.texts(cells);
        else addNumbers(cells.map(cellNumber), type === 'integer');
      }
      yield record.finish();
    }
  }
  return arrowFile(schema, messages());
}
