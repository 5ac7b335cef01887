// One column of any BED-like table, as a track of values along the genome.
import { InputError, quote } from '../../io/errors.js';
import { type Loss, type Reporter, skipOutOf } from '../../io/reporter.js';
import { type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Header, Table } from '../../table/header.js';
import { comparisonFields, isMissing } from '../dmr/columns.js';
import { Families } from '../dmr/families.js';
import { parseMetaLines } from '../site-table/preamble.js';
import type { LineReader } from '../text/line-reader.js';
import { type Delimited, findColumn } from './delimited.js';
import { RowSpans } from './row-spans.js';

/** The batches have one count, which is the column's value. Rows that have no finite value are left out. */
export function columnTrack(table: Delimited, column: string, report: Reporter): Table {
  const { file, columns, preamble } = table;
  const field = findColumn(table, column);
  const spans = new RowSpans(table, report);
  const families = new Families(comparisonFields(columns));
  const header: Header = { rows: 'regions', meta: parseMetaLines(preamble), columns: ['track:value'] };
  const valueless: Loss = {
    of: 'rows',
    what: `rows with no finite value under ${quote(column)}`,
    remedy: 'choose another column with --column',
  };

  async function* batches(): Batches {
    const builder = new BatchBuilder(1);
    const name = builder.names.idOf('.');
    let [seen, kept] = [0, 0];
    let family: number | undefined;
    for await (const rows of table.blocks) {
      const { row } = rows;
      while (rows.nextRow()) {
        const { chrom, start, end } = spans;
        spans.read(row);
        if (families.of(row) !== (family ??= families.of(row)))
          row.fail('a second code or contrast starts here; pick one with dmr-filter --codes and --groups');
        if (seen++ > 0 && spans.start === start && spans.end === end && spans.chrom === chrom)
          row.fail(
            'this row has the same place as the one before; a track needs one row for each, so select them first',
          );
        const value = valueIn(row, field);
        if (!Number.isFinite(value)) continue;
        builder.counts[builder.add(spans.chrom, spans.start, spans.end, name, NO_STRAND)] = value;
        kept++;
      }
      yield* builder.drain();
    }
    if (seen > 0 && kept === 0)
      throw new InputError(`has no number under ${quote(column)}, so there is no track`, { file });
    skipOutOf(report, valueless, seen - kept, seen);
    yield* builder.finish();
  }
  return { header, batches: batches() };
}

function valueIn(row: LineReader, field: number): number {
  const value = row.toNumber(field);
  if (!Number.isNaN(value) || isMissing(row.text(field)) || /^-?inf$/i.test(row.text(field))) return value;
  return row.failField(field, 'a number, or NA');
}
