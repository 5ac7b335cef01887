// The work of modbam-check: it counts the errors, the kinds of MM entry and the modifications in a file's tags.
import { tabSeparated } from '../../formats/text/small-tables.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { PLUS, STRAND_SYMBOLS } from '../../table/batch.js';
import { compareText } from '../../table/names.js';
import { chebiFirst, type Code, codeName, READ_BASES } from '../calls/codes.js';
import { hasOverfullCalls } from '../calls/overfull.js';
import { addTo } from '../maps.js';
import type { RecordBatches } from '../reads/record-batches.js';
import { totalOf } from '../sample/histogram.js';
import { TagDecoder } from './decoder.js';

export const CHECK_TABLES = ['error_counts', 'valid_mm_headers', 'invalid_mm_headers', 'modified_bases'] as const;

export interface TagCheck {
  readonly records: number;
  readonly errors: number;
  /** The text of each of `CHECK_TABLES`, or undefined for one that is empty. The last is always there. */
  readonly tables: readonly (string | undefined)[];
}

interface Modification {
  readonly strand: number;
  readonly base: number;
  readonly code: Code;
  readonly mode: string;
}

export async function checkTags(batches: RecordBatches): Promise<TagCheck> {
  const decoder = new TagDecoder();
  const [errors, validHeads, invalidHeads] = [0, 1, 2].map(() => new Map<string, number>());
  const modifications = new Map<string, Modification>();
  let count = 0;
  for await (const records of batches) {
    for (const record of records) {
      count++;
      const decoded = decoder.decode(record);
      const groups =
        decoder.tags.extra > 0
          ? 'multiple-tag-instances'
          : typeof decoded !== 'string' && decoded.some(hasOverfullCalls)
            ? 'conflict-explicit-prob-greater-than-one'
            : decoded;
      const heads = decoder.entries
        .filter(({ head, ranks }) => head.mode !== '?' || ranks.length > 0)
        .map(({ head }) => head.text);
      if (groups !== 'multiple-tag-instances')
        for (const head of new Set(heads)) addTo(typeof groups === 'string' ? invalidHeads : validHeads, head);
      if (typeof groups === 'string') {
        addTo(errors, groups);
        continue;
      }
      for (const { strand, base, codes, mode } of groups) {
        for (const code of codes) modifications.set(`${strand} ${base} ${code} ${mode}`, { strand, base, code, mode });
      }
    }
  }
  const tables = [
    errorTable(errors),
    headTable(validHeads),
    headTable(invalidHeads),
    modificationTable([...modifications.values()]),
  ];
  return { records: count, errors: totalOf(errors), tables };
}

function byCount(counts: ReadonlyMap<string, number>): [string, number][] {
  return [...counts].sort(([a, countOfA], [b, countOfB]) => countOfB - countOfA || compareText(a, b));
}

function errorTable(errors: ReadonlyMap<string, number>): string | undefined {
  const total = totalOf(errors);
  const out = new TextBuffer();
  const rows = byCount(errors).map(([name, count]) => [name, count, out.percent(count, total).take().toString()]);
  return total === 0 ? undefined : tabSeparated([['error', 'count', 'pct'], ...rows, ['total', total, 100]]);
}

function headTable(heads: ReadonlyMap<string, number>): string | undefined {
  return heads.size === 0 ? undefined : tabSeparated([['tag_header', 'count'], ...byCount(heads)]);
}

function modificationTable(modifications: Modification[]): string {
  const modes = ['?', '.', ''];
  const rows = modifications
    .sort(
      (a, b) =>
        a.strand - b.strand ||
        (a.strand === PLUS ? b.base - a.base : a.base - b.base) ||
        chebiFirst(a.code, b.code) ||
        modes.indexOf(a.mode) - modes.indexOf(b.mode),
    )
    .map(({ strand, base, code, mode }) => [
      STRAND_SYMBOLS[strand],
      READ_BASES[base],
      codeName(code),
      mode || 'default-implicit-unmodified',
    ]);
  return tabSeparated([['strand', 'primary_base', 'mod_code', 'mode'], ...rows]);
}
