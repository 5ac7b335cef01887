// The types and constants of Arrow's Schema.fbs and Message.fbs that tables need.
import { InputError, quote } from '../../io/errors.js';
import type { FlatReader, FlatTable } from './flatbuffer.js';

export const METADATA_V5 = 4;
export const SCHEMA_MESSAGE = 1;
export const RECORD_BATCH_MESSAGE = 3;
/** Starts each message. */
export const CONTINUATION = 0xffffffff;
/** Starts the file format, which is a stream and then a footer. */
export const FILE_MAGIC = Buffer.from('ARROW1\0\0');

const INT = 2;
const FLOATING_POINT = 3;
const UTF8 = 5;
const LARGE_UTF8 = 20;

/** Each type's place in the union, and the fields of its table. */
const TYPES = {
  int8: [INT, 8, 1],
  int16: [INT, 16, 1],
  int32: [INT, 32, 1],
  int64: [INT, 64, 1],
  uint8: [INT, 8, 0],
  uint16: [INT, 16, 0],
  uint32: [INT, 32, 0],
  uint64: [INT, 64, 0],
  float32: [FLOATING_POINT, 1],
  float64: [FLOATING_POINT, 2],
  utf8: [UTF8],
  largeUtf8: [LARGE_UTF8],
} as const;

export type ArrowType = keyof typeof TYPES;

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable?: boolean;
}

export interface Schema {
  readonly fields: readonly ArrowField[];
  /** A table's `##` lines. They share one key of the metadata, since readers keep one value for each key. */
  readonly lines: readonly string[];
}

const LINES_KEY = 'sitepipe';

export function encodeSchema({ fields, lines }: Schema): FlatTable {
  const tables = fields.map(({ name, type, nullable = false }): FlatTable => {
    const [kind, ...details] = TYPES[type];
    return [name, Number(nullable), kind, details, undefined, { tables: [] }];
  });
  return [0, { tables }, { tables: lines.length > 0 ? [[LINES_KEY, lines.join('\n')]] : [] }];
}

export function decodeSchema(schema: FlatReader, file: string): Schema {
  if (schema.number(0, 2) !== 0) throw new InputError('is big-endian Arrow data; write it little-endian', { file });
  const lines = schema.tables(2).flatMap((pair) => (pair.text(0) === LINES_KEY ? pair.text(1).split('\n') : []));
  return { fields: schema.tables(1).map((field) => decodeField(field, file)), lines };
}

function decodeField(field: FlatReader, file: string): ArrowField {
  const name = field.text(0);
  const found = [field.number(2, 1)];
  if (found[0] === INT) found.push(field.table(3).number(0, 4), field.table(3).number(1, 1));
  if (found[0] === FLOATING_POINT) found.push(field.table(3).number(0, 2));
  const type = (Object.keys(TYPES) as ArrowType[]).find((candidate) => TYPES[candidate].join() === found.join());
  const isDictionary = field.has(4);
  if (type !== undefined && !isDictionary) return { name, type };
  throw new InputError(`the Arrow column ${quote(name)} is not of plain numbers or strings; cast it to one`, { file });
}
