// Splits an adjusted table into a BED file for each code and contrast.
import { type Delimited, findColumn } from '../../formats/any-table/delimited.js';
import { numberIn } from '../../formats/dmr/columns.js';
import { GROUP_COLUMNS, Q_VALUE_COLUMN, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import type { Comparison } from '../../formats/dmr/exported.js';
import { Families } from '../../formats/dmr/families.js';
import { DOT } from '../../formats/text/bytes.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Sink } from '../../io/write/sink.js';
import { FIXED_COLUMNS } from '../../table/header.js';
import { type LayoutName, LAYOUTS } from './layouts.js';

export const SIGNIFICANCE = 0.05;
/** Each comparison has a file open until the table ends, so their number is limited. */
const MOST_COMPARISONS = 1000;
const NO_FIELD = -1;

/** How many rows went to one comparison's file. */
export interface FileSummary {
  readonly comparison: Comparison;
  rows: number;
  /** Rows with a q-value, and those where it is below `SIGNIFICANCE`. */
  tested: number;
  significant: number;
}

interface Part extends FileSummary {
  readonly sink: Sink;
  readonly text: TextBuffer;
}

export interface SplitOptions {
  readonly layout: LayoutName;
  readonly report: Reporter;
  readonly open: (comparison: Comparison) => Sink;
}

/** The titles of the BED's columns, and the field of the table that each is copied from. */
function columnsOf(table: Delimited, layout: LayoutName): { titles: string[]; fields: number[] } {
  const { columns, file } = table;
  if (!GROUP_COLUMNS.every((column) => columns.includes(column)))
    throw new InputError('has no columns group_1 and group_2; give the output of dmr-test and bh-adjust', { file });
  if (!columns.includes(Q_VALUE_COLUMN))
    throw new InputError(`has no column ${Q_VALUE_COLUMN}; put it through bh-adjust`, { file });
  const own = new Set([...FIXED_COLUMNS, ...GROUP_COLUMNS, ...RESULT_COLUMNS, Q_VALUE_COLUMN]);
  const carried = [...columns.keys()].filter((field) => !own.has(columns[field]));
  const fixed = LAYOUTS[layout].columns;
  return {
    titles: [...fixed.map(([title]) => title), ...carried.map((field) => columns[field])],
    fields: [...fixed.map(([, source]) => (source ? findColumn(table, source) : NO_FIELD)), ...carried],
  };
}

/** Cells are copied as text, so no number changes. No file appears unless the whole table is read. */
export async function splitResults(table: Delimited, { layout, report, open }: SplitOptions): Promise<FileSummary[]> {
  const { titles, fields } = columnsOf(table, layout);
  const keyFields = ['name', ...GROUP_COLUMNS].map((column) => findColumn(table, column));
  const [qField, strandField] = [findColumn(table, Q_VALUE_COLUMN), findColumn(table, 'strand')];
  const families = new Families(keyFields);
  const parts = new Map<number, Part>();
  let hasStrands = false;

  function startPart(lines: LineReader): Part {
    if (parts.size === MOST_COMPARISONS)
      lines.fail(`has over ${MOST_COMPARISONS} codes and contrasts; choose some with dmr-filter --groups`);
    const [name, first, second] = keyFields.map((field) => lines.text(field));
    const comparison = { name, groups: [first, second] as const };
    const text = new TextBuffer().text(titles.join('\t')).newline();
    const part = { comparison, text, sink: open(comparison), rows: 0, tested: 0, significant: 0 };
    parts.set(families.of(lines), part);
    return part;
  }

  try {
    for await (const rows of table.blocks) {
      while (rows.nextRow()) {
        const lines = rows.row;
        addRow(parts.get(families.of(lines)) ?? startPart(lines), lines, fields, qField);
        hasStrands ||= lines.soleByte(strandField) !== DOT;
      }
      for (const { sink, text } of parts.values()) await sink.write(text.take());
    }
    for (const { sink } of parts.values()) await sink.close();
  } catch (error) {
    for (const { sink } of parts.values()) await sink.abort();
    throw error;
  }
  if (hasStrands && !fields.includes(strandField))
    report.warn(`the rows have strands, and the ${layout} layout has no column for them; --layout call-dmr has`);
  return [...parts.values()];
}

function addRow(part: Part, lines: LineReader, fields: readonly number[], qField: number): void {
  const { text } = part;
  const { bytes } = lines;
  for (let column = 0; column < fields.length; column++) {
    const field = fields[column];
    if (column > 0) text.tab();
    if (field === NO_FIELD) text.byte(DOT);
    else text.bytes(bytes, lines.startOf(field), lines.endOf(field));
  }
  text.newline();
  const q = numberIn(lines, qField, 0, 1, 'a q-value');
  part.rows++;
  if (q >= 0) part.tested++;
  if (q < SIGNIFICANCE) part.significant++;
}
