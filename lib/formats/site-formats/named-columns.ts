// The layout of a table that is in no known format, as its user describes it to `--columns`.
import { InputError, quote, UsageError } from '../../io/errors.js';
import { parseCode } from '../../table/codes.js';
import { findColumn } from '../any-table/delimited.js';
import type { Layout } from './layouts.js';

const COLUMN_KEYS = ['chrom', 'position', 'strand', 'context', 'code', 'mod', 'unmod', 'valid', 'fraction', 'percent'] as const; // prettier-ignore
const KEYS = [...COLUMN_KEYS, 'first-base', 'modification', 'strands'] as const;
type Key = (typeof KEYS)[number];

/** For each column that is used, its name or its number from 1; and what the table itself cannot say. */
export type NamedColumns = Readonly<Partial<Record<Key, string>>>;

export const COLUMNS_EXAMPLE = 'chrom=1,position=2,first-base=1,mod=4,valid=3';

export function parseNamedColumns(text: string, flag: string): NamedColumns {
  const refuse = (problem: string): never => {
    throw new UsageError(`${flag} ${problem}; write it like ${COLUMNS_EXAMPLE}`);
  };
  const named: Partial<Record<Key, string>> = {};
  for (const item of text.split(',')) {
    const [, word = '', value = ''] = /^\s*([^=]*?)\s*=\s*(.+?)\s*$/.exec(item) ?? [];
    const key = KEYS.find((known) => known === word) ?? refuse(`has ${quote(item)}, but takes ${KEYS.join(', ')}`);
    if (named[key] !== undefined) refuse(`has ${key} twice`);
    named[key] = value;
  }
  const has = (key: Key): boolean => named[key] !== undefined;
  const hasShare = has('fraction') || has('percent');
  if (!has('chrom') || !has('position')) refuse('needs chrom and position');
  if (!/^[01]$/.test(named['first-base'] ?? ''))
    refuse("needs first-base, 0 or 1: the number of a contig's first base");
  if (has('mod') ? !has('valid') && !has('unmod') : !has('valid') || !hasShare)
    refuse('needs mod with valid or unmod, or else valid with fraction or percent');
  if (has('fraction') && has('percent')) refuse('takes fraction or percent, not both');
  if (has('code') && has('modification')) refuse('takes code or modification, not both');
  if ((named.strands ?? 'merged') !== 'merged') refuse('takes only merged for strands');
  return named;
}

export function namedLayout(named: NamedColumns, table: Parameters<typeof findColumn>[0]): Layout {
  const fields: Partial<Record<Key, number>> = {};
  for (const key of COLUMN_KEYS) {
    const column = named[key];
    if (column !== undefined) fields[key] = findColumn(table, column);
  }
  const used = Object.values(fields);
  if (new Set(used).size < used.length)
    throw new InputError('--columns gives one column two meanings', { file: table.file });
  const { chrom = 0, position = 0, strand, context, code, mod, unmod, valid, fraction, percent } = fields;
  const share = { field: fraction ?? percent ?? -1, outOf: fraction === undefined ? 100 : 1 };
  const parts = mod === undefined || unmod === undefined ? [] : [mod, unmod];
  return {
    title: 'the table of --columns',
    leastFields: Math.max(...used) + 1,
    emptyCells: 'anywhere',
    chrom,
    position,
    firstBase: named['first-base'] === '1' ? 1 : 0,
    strand: strand === undefined ? undefined : { field: strand, symbols: '+-.FR*' },
    context: context === undefined ? undefined : { field: context },
    code: code === undefined ? undefined : { field: code, as: 'either' },
    fixedCode: named.modification && parseCode(named.modification),
    mod: mod === undefined ? share : { field: mod },
    valid: valid === undefined ? parts : [valid],
    share: mod === undefined || share.field < 0 ? undefined : { field: share.field, outOf: [share.outOf] },
    total: valid === undefined || parts.length === 0 ? undefined : { field: valid, parts },
    alwaysMergesStrands: named.strands === 'merged',
  };
}
