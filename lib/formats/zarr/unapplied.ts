// zarrita passes over some of what an array's metadata can declare, and would then give other numbers than were stored.
// This file finds such declarations, so that the array is refused instead.
import { InputError, quote } from '../../io/errors.js';
import { asJson, type Json } from './json.js';

const COMMON_KEYS = ['zarr_format', 'node_type', 'attributes'];
const GROUP_KEYS = [...COMMON_KEYS, 'consolidated_metadata'];
const ARRAY_KEYS = [
  ...COMMON_KEYS,
  ...['shape', 'data_type', 'chunk_grid', 'chunk_key_encoding', 'fill_value', 'codecs'],
  ...['storage_transformers', 'dimension_names'],
];

const SHARDING = 'sharding_indexed';
/** A list of codecs runs from those that keep an array, by way of one that makes bytes, to those that keep bytes. */
const STAGES = [
  ['transpose', 'delta', 'bitround', 'fixedscaleoffset', 'scale_offset', 'cast_value'],
  ['bytes', 'vlen-utf8', 'json2', 'packbits'],
  ['blosc', 'lz4', 'zstd', 'gzip', 'zlib', 'shuffle', 'crc32c'],
];

interface Codec {
  readonly name: string;
  readonly settings: Json;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const nameOf = (part: unknown): string => String(typeof part === 'string' ? part : asJson(part).name);
const plainName = (name: string): string => name.replace(/^numcodecs\./, '');

export function unappliedError(subject: string, what: string, file: string): InputError {
  const advice = "save the store again without it, as xarray's drop_encoding() does";
  return new InputError(`${subject} declares ${what}, which sitepipe does not apply; ${advice}`, { file });
}

/** The specification lets a reader pass over an unknown key only if its value has `must_understand: false`. */
function unknownKey(metadata: Json, known: readonly string[]): string | undefined {
  const key = Object.keys(metadata).find(
    (key) => !known.includes(key) && asJson(metadata[key]).must_understand !== false,
  );
  return key === undefined ? undefined : `the extension ${quote(key)}`;
}

/** Each of these functions names the first thing that would not be applied, to complete "declares …". */
export function unappliedInV3Group(metadata: Json): string | undefined {
  return unknownKey(metadata, GROUP_KEYS);
}

export function unappliedInV3Array(metadata: Json): string | undefined {
  const grid = nameOf(metadata.chunk_grid);
  if (grid !== 'regular') return `the chunk grid ${quote(grid)}`;
  const transformer = listOf(metadata.storage_transformers).at(0);
  if (transformer !== undefined) return `the storage transformer ${quote(nameOf(transformer))}`;
  return unknownKey(metadata, ARRAY_KEYS) ?? unappliedInV3Codecs(metadata.codecs, String(metadata.data_type));
}

function unappliedInV3Codecs(list: unknown, type: string, isInShard = false): string | undefined {
  const codecs = listOf(list)
    .map((codec) => ({ name: plainName(nameOf(codec)), settings: asJson(asJson(codec).configuration) }))
    .filter(({ name, settings }) => name !== 'transpose' || !keepsOrder(settings.order));
  const shard = codecs.find(({ name }) => name === SHARDING);
  if (shard && isInShard) return `the codec ${SHARDING} inside another`;
  const inIndex = listOf(shard?.settings.index_codecs)
    .map(nameOf)
    .find((name) => name !== 'bytes' && name !== 'crc32c');
  if (inIndex !== undefined) return `the codec ${quote(inIndex)} in the index of its shards`;
  const outside = shard && codecs.find((codec) => codec !== shard);
  if (outside) return `the codec ${quote(outside.name)} round its shards, and not inside them`;
  if (shard) return unappliedInV3Codecs(shard.settings.codecs, type, true);

  // zarrita transposes by changing strides, which the other codecs that keep an array do not see.
  const onArrays = codecs.filter(({ name }) => name === 'transpose' || name === 'delta');
  if (onArrays.length > 1 && onArrays.some(({ name }) => name === 'transpose'))
    return `the codecs ${onArrays.map(({ name }) => name).join(' and ')} together`;
  return unappliedInCodecs(
    codecs,
    type.replace(/^([uif])\D+(\d+)$/, (_, kind: string, bits) => `${kind}${bits / 8}`),
  );
}

const keepsOrder = (order: unknown): boolean => Array.isArray(order) && order.every((axis, at) => axis === at);

export function unappliedInV2Array({ order = 'C', dtype, filters, compressor }: Json): string | undefined {
  if (order !== 'C' && order !== 'F') return `the order ${JSON.stringify(order)}`;
  const codecs = [...listOf(filters), ...(compressor ? [compressor] : [])]
    .map(asJson)
    .map((settings) => ({ name: plainName(String(settings.id)), settings }));
  if (order === 'F' && codecs.some(({ name }) => name === 'json2')) return 'the codec json2 in Fortran order';
  return unappliedInCodecs(codecs, String(dtype));
}

/** NumPy's name for a type, without the mark of the usual byte order. */
const bare = (type: unknown): string => String(type).replace(/^[<|]/, '');

function unappliedInCodecs(codecs: readonly Codec[], type: string): string | undefined {
  const stageOf = ({ name }: Codec): number => STAGES.findIndex((names) => names.includes(name));
  for (const [at, codec] of codecs.entries()) {
    const { name, settings } = codec;
    if (stageOf(codec) < 0) return `the codec ${quote(name)}`;
    if (at > 0 && stageOf(codec) < stageOf(codecs[at - 1]))
      return `the codec ${quote(name)} after ${quote(codecs[at - 1].name)}`;
    if (name !== 'delta' && name !== 'fixedscaleoffset') continue;
    const from = bare(settings.dtype ?? type);
    const to = bare(settings.astype ?? from);
    const isApplied =
      name === 'delta' ? addAlike(bare(type), from, to) : from === bare(type) && isScaleApplied(from, to, settings);
    if (!isApplied) return `the codec ${name} from the type ${from} to ${to}`;
  }
  return undefined;
}

/** Whether the types differ at most in being signed, which makes no difference to a sum that wraps round. */
const addAlike = (...types: string[]): boolean => new Set(types.map((type) => type.replace('u', 'i'))).size === 1;

/** zarrita casts back before it divides, and keeps the array's byte order. */
function isScaleApplied(from: string, to: string, { scale }: Json): boolean {
  if (from === to) return true;
  if (from.startsWith('>') || to.startsWith('>')) return false;
  const isWider = Number(from.slice(1)) > Number(to.slice(1)) && (from.startsWith('i') || to.startsWith('u'));
  return from.startsWith('f') || scale === 1 || isWider;
}
