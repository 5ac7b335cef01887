// The work of bh-adjust: adds a q-value to each row of any table that has a column of p-values.
import { type Delimited, findColumn } from '../../formats/any-table/delimited.js';
import { delimiterOf } from '../../formats/any-table/table-rows.js';
import { numberIn } from '../../formats/dmr/columns.js';
import { GROUP_COLUMNS } from '../../formats/dmr/dmr-test.js';
import { Families } from '../../formats/dmr/families.js';
import { looseName } from '../../formats/side-files/cells.js';
import { HASH, NEWLINE } from '../../formats/text/bytes.js';
import { lineBlocks } from '../../formats/text/line-blocks.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Reporter } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import { BenjaminiHochberg } from './benjamini-hochberg.js';
import { QTally } from './q-tally.js';

const LINE_END = Uint8Array.of(NEWLINE);

export interface AdjustOptions {
  /** The column of p-values. */
  readonly column: string;
  /** Rows that agree in these columns are one family, and each family is adjusted by itself. */
  readonly by: readonly string[];
}

/** Each code and contrast of a DMR table is a family, as modality and call_dmr write a file for each. */
export function defaultFamilyColumns({ columns }: Delimited): string[] {
  const names = columns.map(looseName);
  if (!GROUP_COLUMNS.every((column) => names.includes(column))) return [];
  return ['name', ...GROUP_COLUMNS].filter((column) => names.includes(column));
}

/** Reads the whole table, then gives its rows as they were, each with a q-value added. */
export async function* adjustTable(
  table: Delimited,
  options: AdjustOptions,
  report: Reporter,
): AsyncGenerator<Uint8Array> {
  const pField = findColumn(table, options.column);
  const families = new Families(options.by.map((column) => findColumn(table, column)));
  const adjuster = new BenjaminiHochberg();
  const spool = new Spool();
  for await (const rows of table.blocks) {
    const lines = rows.row;
    // Consecutive lines go to the spool in one piece. A line that is skipped, or that has a CR, ends the piece.
    let from = 0;
    let to = 0;
    const flush = (): void => {
      if (to > from) for (const part of [lines.bytes.subarray(from, to), LINE_END]) spool.append(part);
    };
    const keepLine = (): void => {
      if (to === from || lines.lineStart !== to + 1) {
        flush();
        from = lines.lineStart;
      }
      to = lines.lineEnd;
    };
    while (rows.nextRow(keepLine)) {
      adjuster.add(numberIn(lines, pField, 0, 1, 'a p-value'), families.of(lines));
      keepLine();
    }
    flush();
  }
  const tally = new QTally();
  yield* withQValues(spool, adjuster.qValues(), delimiterOf(table).charCodeAt(0), tally);
  report.conclude(tally.describe('rows were tested'));
}

async function* withQValues(
  rows: Spool,
  blocks: Iterator<Float64Array, undefined>,
  delimiter: number,
  tally: QTally,
): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer();
  let qValues: Float64Array = new Float64Array(0);
  let at = 0;
  try {
    for await (const text of lineBlocks(rows.chunks(), 'the table')) {
      for (let from = 0, to; from < text.length; from = to + 1) {
        to = text.indexOf(NEWLINE, from);
        out.bytes(text, from, to);
        if (text[from] !== HASH) {
          if (at === qValues.length) [qValues, at] = [blocks.next().value ?? qValues, 0];
          tally.add(qValues[at]);
          out.byte(delimiter).real(qValues[at++]);
        }
        out.newline();
      }
      yield out.take();
    }
  } finally {
    blocks.return?.();
    rows.close();
  }
}
