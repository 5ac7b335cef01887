// A site table from Arrow data, checked as its text would be.
import type { Chunks } from '../../io/chunks.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import {
  checkSampleCount,
  columnsProblem,
  FIXED_COLUMNS,
  type Header,
  type RowKind,
  samplesOf,
  type Table,
} from '../../table/header.js';
import { formatSiteTable } from '../site-table/format.js';
import { interpretMeta, parseMetaLines } from '../site-table/preamble.js';
import { guessRowKind, type RowSize } from '../site-table/row-kind.js';
import { shardProblem } from '../site-table/shards.js';
import { Columns, type Dictionary } from './columns.js';
import { damagedArrow } from './faults.js';
import { openFileMessages } from './file-messages.js';
import { isArrowFile, type Messages, StreamMessages } from './messages.js';
import { RowDecoder } from './rows.js';
import type { Schema } from './schema.js';

/** About as many as tell the kind of a text table's rows. */
const ROWS_TO_JUDGE = 2000;

interface ArrowTable extends Table {
  readonly isKindGuessed: boolean;
}

export async function parseArrowTable(input: Input, report: Reporter): Promise<ArrowTable> {
  const { name: file } = input;
  const messages = isArrowFile(input.head) ? await openFileMessages(input) : new StreamMessages(input.chunks, file);
  const first = await messages.schema();
  if (!first) throw damagedArrow(file);
  const stated = headerOf(first, file);
  const records = recordsOf(messages, first, file);

  const seen: Columns[] = [];
  for (let rows = 0; !stated.rows && rows < ROWS_TO_JUDGE;) {
    const { value } = await records.next();
    if (!value) break;
    seen.push(value.kept());
    rows += value.rows;
  }
  const header = { ...stated, rows: stated.rows ?? guessRowKind(seen.flatMap(rowSizesOf), file, report) };
  const problem = columnsProblem(header);
  if (problem) throw new InputError(problem, { file });
  checkSampleCount(samplesOf(header).length);

  async function* batches(): Batches {
    const decoder = new RowDecoder(header, file);
    try {
      for (const columns of seen.splice(0)) yield* decoder.decode(columns);
      for await (const columns of records) yield* decoder.decode(columns);
    } finally {
      await messages.close();
    }
  }
  return { header, batches: batches(), isKindGuessed: !stated.rows };
}

/** The record batches that have rows. Streams joined with cat follow one another. */
async function* recordsOf(messages: Messages, first: Schema, file: string): AsyncGenerator<Columns, undefined> {
  const header = headerOf(first, file);
  for (let schema: Schema | undefined = first; schema; schema = await messages.schema()) {
    const problem =
      headerOf(schema, file).columns.join('\t') === header.columns.join('\t')
        ? shardProblem(parseMetaLines(schema.lines), parseMetaLines(first.lines), 'the first')
        : 'has other columns';
    if (problem) throw new InputError(`a table follows the first that ${problem}`, { file });
    let dictionaries = new Map<number, Dictionary>();
    for (let record = await messages.recordBatch(); record; record = await messages.recordBatch()) {
      if (!record.dictionary) {
        const columns = new Columns(schema.fields, record, file, dictionaries);
        if (record.rows > 0) yield columns;
        continue;
      }
      const { id, isDelta } = record.dictionary;
      const field = schema.fields.find(({ dictionary }) => dictionary?.id === id);
      if (!field) throw damagedArrow(file);
      const texts =
        record.rows > 0 ? new Columns([{ ...field, dictionary: undefined }], record, file).asDictionary() : [];
      // Records that are kept go on with the dictionaries that they came with.
      dictionaries = new Map(dictionaries).set(id, isDelta ? [...(dictionaries.get(id) ?? []), ...texts] : texts);
    }
  }
}

function headerOf({ fields, lines }: Schema, file: string): Omit<Header, 'rows'> & { rows: RowKind | undefined } {
  // A table that was read from text may have kept the # of its header line.
  const names = fields.map(({ name }, index) => (index === 0 ? name.replace(/^#/, '') : name));
  if (FIXED_COLUMNS.some((name, index) => names[index] !== name)) {
    const problem = `is Arrow data with the columns ${listSome(names)}`;
    throw new InputError(`${problem}; a site table starts with ${FIXED_COLUMNS.join(', ')}`, { file });
  }
  return { ...interpretMeta(parseMetaLines(lines), { file }), columns: names.slice(FIXED_COLUMNS.length) };
}

function rowSizesOf(columns: Columns): RowSize[] {
  const [start, end, sites] = ['start', 'end', 'sites'].map((name) =>
    columns.numbers(FIXED_COLUMNS.indexOf(name)).subarray(0, ROWS_TO_JUDGE),
  );
  return Array.from(start, (_, row) => ({ width: end[row] - start[row], sites: sites[row] }));
}

/** The table as text, for readers of lines. A guess at the kind of rows is left out, so that they make their own. */
export async function* arrowAsText(input: Input): Chunks {
  const table = await parseArrowTable(input, silentReporter);
  let dropsKind = table.isKindGuessed;
  for await (const bytes of formatSiteTable(table)) {
    const text = Buffer.from(bytes);
    yield dropsKind ? Buffer.from(text.toString('latin1').replace(/^##rows=.*\n/m, ''), 'latin1') : text;
    dropsKind = false;
  }
}
