// A record's optional fields: two letters, a type, then the value.

export const TAG_HEADER_SIZE = 3;
/** An array also has its element's type and a count. */
export const ARRAY_HEADER_SIZE = 8;

export interface NumberType {
  readonly size: number;
  readonly min: number;
  readonly max: number;
}

/** The types of number, in the order in which one is sought for an integer. */
export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ['C', { size: 1, min: 0, max: 0xff }],
  ['c', { size: 1, min: -0x80, max: 0x7f }],
  ['S', { size: 2, min: 0, max: 0xffff }],
  ['s', { size: 2, min: -0x8000, max: 0x7fff }],
  ['I', { size: 4, min: 0, max: 0xffffffff }],
  ['i', { size: 4, min: -0x80000000, max: 0x7fffffff }],
  ['f', { size: 4, min: -Infinity, max: Infinity }],
]);

const SIZES = new Uint8Array(256);
for (const [type, { size }] of NUMBER_TYPES) SIZES[type.charCodeAt(0)] = size;

export function tagId(name: string): number {
  return name.charCodeAt(0) | (name.charCodeAt(1) << 8);
}

export function tagIdAt(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function tagType(bytes: Buffer, at: number): string {
  return String.fromCharCode(bytes[at + 2]);
}

export function isArrayOf(bytes: Buffer, at: number, type: string): boolean {
  return tagType(bytes, at) === 'B' && bytes[at + TAG_HEADER_SIZE] === type.charCodeAt(0);
}

/** Where the tag at `at` ends, or -1 if it is malformed or does not end by `limit`. */
export function tagEnd(bytes: Buffer, at: number, limit: number): number {
  const value = at + TAG_HEADER_SIZE;
  const type = tagType(bytes, at);
  let end = value + (type === 'A' ? 1 : SIZES[bytes[at + 2]]);
  if (type === 'Z' || type === 'H') end = bytes.indexOf(0, value) + 1;
  else if (type === 'B' && at + ARRAY_HEADER_SIZE <= limit && SIZES[bytes[value]] > 0)
    end = at + ARRAY_HEADER_SIZE + SIZES[bytes[value]] * bytes.readUInt32LE(value + 1);
  return end > value && end <= limit ? end : -1;
}

/** `type` is a key of `NUMBER_TYPES`. */
export function numberAt(bytes: Buffer, at: number, type: string): number {
  if (type === 'C') return bytes[at];
  if (type === 'f') return bytes.readFloatLE(at);
  const size = SIZES[type.charCodeAt(0)];
  return type < 'a' ? bytes.readUIntLE(at, size) : bytes.readIntLE(at, size);
}

/** The value of the tag at `at`, if there is one and it is an integer. */
export function integerTag(bytes: Buffer, at: number): number | undefined {
  const type = at < 0 ? '' : tagType(bytes, at);
  return type !== 'f' && NUMBER_TYPES.has(type) ? numberAt(bytes, at + TAG_HEADER_SIZE, type) : undefined;
}
