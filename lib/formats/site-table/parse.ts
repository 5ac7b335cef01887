import { allocateBatch, type Batch, type Batches } from '../../table/batch.js';
import { FIXED_COLUMNS, type Header, isCountColumn } from '../../table/header.js';
import { Names } from '../../table/names.js';
import { RowCheck } from '../../table/row-check.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { parseBlocks, RowBlock } from '../text/row-block.js';
import { isHeaderLine } from './preamble.js';
import { JoinedParts, labelsOf } from './shards.js';

/** The rows of a site table, from just below its header line. */
export function parseSiteTable(lines: LineReader, header: Header): Batches {
  const fields = (isCount: boolean): number[] =>
    header.columns.flatMap((column, at) => (isCountColumn(column) === isCount ? [FIXED_COLUMNS.length + at] : []));
  const countFields = Int32Array.from(fields(true));
  const textFields = fields(false).map((field) => ({ field, cache: new FieldCache((text) => text) }));
  const names = new Names();
  const chroms = new FieldCache((text) => text || lines.failField(0, 'a contig name'));
  const nameIds = new FieldCache((text) => names.idOf(text));
  const strands = new FieldCache(() => lines.strand(5));
  const check = new RowCheck(header);
  const parts = new JoinedParts(labelsOf(header));

  return parseBlocks(lines, (): Batch | undefined => {
    if (lines.isComment || (!lines.isDigits(1) && isHeaderLine(lines.lineText()))) {
      checkLaterHead(lines, header, parts);
      return undefined;
    }
    lines.expectFields(FIXED_COLUMNS.length + header.columns.length, 'the header');
    const rows = new RowBlock(lines, 0);
    const chrom = chroms.get(lines, 0);
    const texts = textFields.map(({ field, cache }) => rows.texts(field, cache));
    const batch = allocateBatch({ chrom, length: rows.length, names: names.list, width: countFields.length, texts });
    rows.positions(1, batch.start);
    rows.positions(2, batch.end);
    rows.labels(3, nameIds, batch.name);
    rows.addWholes(4, batch.sites);
    rows.labels(5, strands, batch.strand);
    rows.numbers(countFields, batch.counts);
    const fault = check.firstProblem(batch);
    if (fault) rows.at(fault.row).fail(fault.problem);
    rows.finish();
    return batch;
  });
}

// Tables joined with cat repeat their `#` lines, which is harmless only if they agree.
function checkLaterHead(lines: LineReader, { columns }: Header, parts: JoinedParts): void {
  const text = lines.lineText();
  parts.addComment(text);
  if (!isHeaderLine(text)) return;
  const isSame = text.replace(/^#/, '') === [...FIXED_COLUMNS, ...columns].join('\t');
  const problem = isSame ? parts.problem() : 'a table with other columns starts here; give each table by itself';
  if (problem) lines.fail(problem);
}
