// Writes D4 files, for simulated data and for tests of the reader.
import { deflateRawSync } from 'node:zlib';

const [STREAM, DIRECTORY, BLOB] = [0, 1, 2];
const FRAME_HEADER = 16;
const FIRST_FRAME = 512;
const RECORD = 10;

function slices(bytes, size) {
  const count = Math.max(1, Math.ceil(bytes.length / size));
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
}

/** A chain of frames, side by side. Each one's header leads to the next. */
function chain(payloads) {
  const frames = payloads.map((payload) => Buffer.concat([Buffer.alloc(FRAME_HEADER), payload]));
  frames.slice(1).forEach((next, index) => {
    frames[index].writeBigInt64LE(BigInt(frames[index].length), 0);
    frames[index].writeBigUInt64LE(BigInt(next.length), 8);
  });
  return { kind: STREAM, bytes: Buffer.concat(frames), size: frames[0].length };
}

const jsonStream = (value) => chain([Buffer.from(`${JSON.stringify(value)}\0\0`)]);

function directory(children) {
  const room = FIRST_FRAME - FRAME_HEADER;
  const listSize = children.reduce((sum, [name]) => sum + 19 + Buffer.byteLength(name), 1);
  const list = Buffer.alloc(room * Math.ceil(listSize / room));
  let offset = (list.length / room) * FIRST_FRAME;
  let at = 0;
  for (const [name, { kind, bytes, size = bytes.length }] of children) {
    list.set([1, kind], at);
    list.writeBigUInt64LE(BigInt(offset), at + 2);
    list.writeBigUInt64LE(BigInt(size), at + 10);
    at += 19 + list.write(name, at + 18);
    offset += bytes.length;
  }
  const parts = [chain(slices(list, room)).bytes, ...children.map(([, { bytes }]) => bytes)];
  return { kind: DIRECTORY, bytes: Buffer.concat(parts) };
}

/** The primary table's codes, and records for the values that have none. */
function encodeContig(depths, dictionary, bits) {
  const escape = dictionary.length - 1;
  const codes = new Int32Array(Math.max(...dictionary) + 1).fill(-1);
  dictionary.forEach((value, code) => (codes[value] = code));
  const primary = Buffer.alloc(Math.ceil((depths.length * bits) / 8));
  const runs = [];
  for (let base = 0, bit = 0; base < depths.length; base++, bit += bits) {
    const depth = depths[base];
    const code = depth < codes.length ? codes[depth] : -1;
    let shifted = (code < 0 ? escape : code) << (bit & 7);
    for (let at = bit >>> 3; shifted > 0; shifted >>>= 8) primary[at++] |= shifted;
    if (code >= 0) continue;
    const last = runs.at(-1);
    if (last?.end === base && last.depth === depth && last.end - last.start < 2 ** 16) last.end++;
    else runs.push({ start: base, end: base + 1, depth });
  }
  const records = Buffer.alloc(RECORD * runs.length);
  runs.forEach(({ start, end, depth }, index) => {
    records.writeUInt32LE(start + 1, RECORD * index);
    records.writeUInt16LE(end - start - 1, RECORD * index + 4);
    records.writeInt32LE(depth, RECORD * index + 6);
  });
  return { primary, records };
}

function deflatedBlock(records, isFirst, isPlain) {
  const head = Buffer.alloc(12);
  if (records.length > 0) {
    const last = records.length - RECORD;
    head.writeUInt32LE(records.readUInt32LE(0) - 1, 0);
    head.writeUInt32LE(records.readUInt32LE(last) + records.readUInt16LE(last + 4), 4);
    head.writeUInt32LE(records.length / RECORD, 8);
  }
  const flag = Buffer.from(isFirst ? [Number(isPlain)] : []);
  return Buffer.concat([flag, head, isPlain ? records : deflateRawSync(records), Buffer.alloc(3)]);
}

function recordStream(records, { deflate, plainFirstBlock = false, frameSize = 8176 }) {
  if (!deflate) return chain(slices(Buffer.concat([records, Buffer.alloc(2 * RECORD)]), frameSize));
  const blocks = slices(records, RECORD * Math.ceil(frameSize / RECORD));
  return chain(blocks.map((block, index) => deflatedBlock(block, index === 0, plainFirstBlock && index === 0)));
}

function track(contigs, options) {
  const { bits = 6, low = 0, values, denominator, deflate } = options;
  const dictionary = values ?? Array.from({ length: 2 ** bits }, (_, code) => low + code);
  const encoded = contigs.map(({ depths }) => encodeContig(depths, dictionary, Math.log2(dictionary.length)));
  const metadata = {
    chrom_list: contigs.map(({ name, depths }) => ({ name, size: depths.length })),
    dictionary: values ? { Dictionary: { i2v_map: values } } : { SimpleRange: { low, high: low + 2 ** bits } },
    denominator: denominator ? { Value: denominator } : 'One',
  };
  const secondary = {
    format: 'SimpleKV',
    record_format: 'range',
    partitions: contigs.map(({ name, depths }) => [name, 0, depths.length]),
    compression: deflate ? { Deflate: 5 } : 'NoCompression',
  };
  const streams = encoded.map(({ records }, index) => [String(index), recordStream(records, options)]);
  return directory([
    ['.metadata', jsonStream(metadata)],
    ['.ptab', { kind: BLOB, bytes: Buffer.concat(encoded.map(({ primary }) => primary)) }],
    ['.stab', directory([['.metadata', jsonStream(secondary)], ...streams])],
  ]);
}

const fileOf = (root) => Buffer.concat([Buffer.from('6434dddd00000000', 'hex'), root.bytes]);

/** `contigs` are `{ name, depths }`. The dictionary is `values`, or 2^`bits` whole numbers from `low`. */
export function d4File(contigs, options = {}) {
  return fileOf(track(contigs, options));
}

/** `tracks` are pairs of a name and contigs. */
export function multiTrackD4File(tracks, options = {}) {
  return fileOf(directory(tracks.map(([name, contigs]) => [name, track(contigs, options)])));
}
