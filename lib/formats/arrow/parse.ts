// A site table from Arrow data, checked as its text would be.
import type { Chunks } from '../../io/chunks.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Input } from '../../io/input.js';
import type { Batches } from '../../table/batch.js';
import {
  checkSampleCount,
  columnsProblem,
  FIXED_COLUMNS,
  type Header,
  samplesOf,
  type Table,
} from '../../table/header.js';
import { formatSiteTable } from '../site-table/format.js';
import { interpretMeta, parseMetaLines } from '../site-table/preamble.js';
import { Columns } from './columns.js';
import { damagedArrow, MessageReader } from './messages.js';
import { RowDecoder } from './rows.js';
import type { Schema } from './schema.js';

export async function parseArrowTable({ chunks, name: file }: Input): Promise<Table> {
  const messages = new MessageReader(chunks, file);
  const first = await messages.schema();
  if (!first) throw damagedArrow(file);
  const header = headerOf(first, file);

  async function* batches(): Batches {
    const decoder = new RowDecoder(header, file);
    try {
      // Streams joined with cat follow one another.
      for (let schema: Schema | undefined = first; schema; schema = await messages.schema()) {
        const { rows, columns } = headerOf(schema, file);
        if (rows !== header.rows || columns.join('\t') !== header.columns.join('\t')) {
          throw new InputError('a table with other columns or another kind of rows follows the first', { file });
        }
        for (let record = await messages.recordBatch(); record; record = await messages.recordBatch()) {
          const columns = new Columns(schema.fields, record, file);
          if (record.rows > 0) yield* decoder.decode(columns);
        }
      }
    } finally {
      await messages.close();
    }
  }
  return { header, batches: batches() };
}

function headerOf({ fields, lines }: Schema, file: string): Header {
  const names = fields.map(({ name }) => name);
  if (FIXED_COLUMNS.some((name, index) => names[index] !== name)) {
    const problem = `is Arrow data with the columns ${listSome(names)}`;
    throw new InputError(`${problem}; a site table starts with ${FIXED_COLUMNS.join(', ')}`, { file });
  }
  const { rows, meta } = interpretMeta(parseMetaLines(lines), { file });
  if (!rows) {
    throw new InputError('has lost its Arrow metadata; set the key sitepipe to ##rows=sites or ##rows=regions', {
      file,
    });
  }
  const header = { rows, meta, columns: names.slice(FIXED_COLUMNS.length) };
  const problem = columnsProblem(header);
  if (problem) throw new InputError(problem, { file });
  checkSampleCount(samplesOf(header).length);
  return header;
}

/** For the readers that work on lines. */
export async function* arrowAsText(input: Input): Chunks {
  for await (const text of formatSiteTable(await parseArrowTable(input))) yield Buffer.from(text);
}
