// The types and constants of Arrow's Schema.fbs and Message.fbs that tables need.
import { InputError, quote } from '../../io/errors.js';
import type { FlatReader, FlatTable } from './flatbuffer.js';

export const METADATA_V5 = 4;
export const SCHEMA_MESSAGE = 1;
export const DICTIONARY_MESSAGE = 2;
export const RECORD_BATCH_MESSAGE = 3;
/** The marker that starts each message. */
export const CONTINUATION = 0xffffffff;
/** Starts the file format, which is a stream and then a footer. */
export const FILE_MAGIC = Buffer.from('ARROW1\0\0');

const INT = 2;
const FLOATING_POINT = 3;
const UTF8 = 5;
const LARGE_UTF8 = 20;
const UTF8_VIEW = 24;
/** All the members of the union, for messages. */
const TYPE_NAMES = `none null int half_float binary string bool decimal date time timestamp interval list struct union
  fixed_size_binary fixed_size_list map duration large_binary large_string large_list run_end_encoded binary_view
  string_view list_view large_list_view`.split(/\s+/);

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
  utf8View: [UTF8_VIEW],
} as const;

export type ArrowType = keyof typeof TYPES;

export type TextType = Extract<ArrowType, 'utf8' | 'largeUtf8' | 'utf8View'>;
export type NumberType = Exclude<ArrowType, TextType>;

export const isText = (type: ArrowType): type is TextType =>
  type === 'utf8' || type === 'largeUtf8' || type === 'utf8View';

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable?: boolean;
  /** The column holds indexes into a list of texts, as a factor of R or a category of pandas does. */
  readonly dictionary?: { readonly id: number; readonly indexType: NumberType };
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

function typeOf(kind: number, details: () => FlatReader): ArrowType | undefined {
  const found = [kind];
  if (kind === INT) found.push(details().number(0, 4), details().number(1, 1));
  if (kind === FLOATING_POINT) found.push(details().number(0, 2));
  return (Object.keys(TYPES) as ArrowType[]).find((candidate) => TYPES[candidate].join() === found.join());
}

function decodeField(field: FlatReader, file: string): ArrowField {
  const name = field.text(0);
  const refuse = (what: string): never => {
    throw new InputError(`the Arrow column ${quote(name)} is ${what}; cast it to plain numbers or strings`, { file });
  };
  const kind = field.number(2, 1);
  const type = typeOf(kind, () => field.table(3)) ?? refuse(`of the type ${TYPE_NAMES.at(kind) ?? kind}`);
  if (!field.has(4)) return { name, type };
  const encoding = field.table(4);
  const indexType = encoding.has(1) ? typeOf(INT, () => encoding.table(1)) : 'int32';
  if (!isText(type) || !indexType || isText(indexType)) return refuse('a dictionary of numbers');
  return { name, type, dictionary: { id: encoding.number(0, 8), indexType } };
}
