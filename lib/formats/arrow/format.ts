// A site table as an Arrow IPC stream, with the columns that it has as text.
import { type Batch, STRAND_SYMBOLS } from '../../table/batch.js';
import { FIXED_COLUMNS, type Header, isCountColumn, type Table } from '../../table/header.js';
import { formatPreamble } from '../site-table/preamble.js';
import { END_OF_STREAM, RecordWriter, schemaMessage } from './encode.js';
import type { ArrowType, Schema } from './schema.js';
import { wholeColumns } from './whole-counts.js';

/** A source that knows all its counts to fit in `uint32` halves the bytes by saying so. */
export type CountType = 'uint32' | 'float64';

function schemaOf(header: Header, countType: CountType, command?: string): Schema {
  const sitesType = header.rows === 'sites' ? 'uint32' : 'float64';
  const fixedTypes: ArrowType[] = ['utf8', 'uint32', 'uint32', 'utf8', sitesType, 'utf8'];
  return {
    lines: formatPreamble(header, command).split('\n').slice(0, -2),
    fields: [...FIXED_COLUMNS, ...header.columns].map((name, index) => ({
      name,
      type: fixedTypes.at(index) ?? (isCountColumn(name) ? countType : 'utf8'),
    })),
  };
}

/** Yields whole messages. */
export async function* formatArrowTable(
  { header, batches }: Table,
  command?: string,
  countType: CountType = 'float64',
): AsyncGenerator<Uint8Array> {
  const schema = schemaOf(header, countType, command);
  const types = schema.fields.slice(FIXED_COLUMNS.length).map(({ type }) => type);
  const record = new RecordWriter(schema);
  yield schemaMessage(schema);
  for await (const batch of batches) {
    record.begin(batch.length);
    record.repeatedText(batch.chrom);
    record.numbers(Uint32Array).set(batch.start);
    record.numbers(Uint32Array).set(batch.end);
    record.chosenTexts(batch.names, batch.name);
    (header.rows === 'sites' ? record.numbers(Uint32Array) : record.numbers(Float64Array)).set(batch.sites);
    record.chosenTexts(Array.from(STRAND_SYMBOLS), batch.strand);
    const wholes = countType === 'uint32' ? wholeColumns(batch) : undefined;
    let count = 0;
    let text = 0;
    for (const type of types) {
      if (type === 'utf8') record.texts(batch.texts[text++]);
      else if (wholes) record.numbers(Uint32Array).set(wholes[count++]);
      else if (type === 'uint32') gatherWhole(batch, count++, record.numbers(Uint32Array));
      else gather(batch, count++, record.numbers(Float64Array));
    }
    yield record.finish();
  }
  yield END_OF_STREAM;
}

function gather({ counts, width }: Batch, offset: number, column: Float64Array): void {
  for (let row = 0, at = offset; row < column.length; row++, at += width) column[row] = counts[at];
}

function gatherWhole({ counts, width }: Batch, offset: number, column: Uint32Array): void {
  for (let row = 0, at = offset; row < column.length; row++, at += width) {
    const count = counts[at];
    if (count >>> 0 !== count) throw new Error(`the count ${count} does not fit in 32 bits`);
    column[row] = count;
  }
}
