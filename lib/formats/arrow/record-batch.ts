// A message of rows, or of a dictionary's texts, with its buffers inflated.
import { alignedTo8 } from '../../io/buffers.js';
import { errorMessage, InputError } from '../../io/errors.js';
import { checkBatchSize, damagedArrow, decoding } from './faults.js';
import type { FlatReader } from './flatbuffer.js';
import { decodeLz4Frame } from './lz4-frame.js';
import { DICTIONARY_MESSAGE, RECORD_BATCH_MESSAGE } from './schema.js';

const LZ4_FRAME = 0;
const ZSTD = 1;
/** A compressed buffer starts with its plain length, or with -1 if it was left plain. */
const LENGTH_SIZE = 8;

export interface RecordBatch {
  readonly rows: number;
  /** Each column's length and number of nulls. */
  readonly nodes: readonly number[];
  /** Each buffer's offset in `body`, and its length. */
  readonly buffers: readonly number[];
  /** How many buffers of text each column of string views has. */
  readonly viewBuffers: readonly number[];
  /** Valid until the next message is read. */
  readonly body: Buffer<ArrayBuffer>;
  /** Its one column is the texts of this dictionary, or more of them. */
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
}

/** `takeBody` may reuse the memory of `message`. */
export async function recordBatchOf(
  message: FlatReader,
  takeBody: (length: number) => Promise<Buffer<ArrayBuffer>>,
  file: string,
): Promise<RecordBatch> {
  const { bodyLength, codec, ...layout } = decoding(file, () => {
    const [kind, header] = [message.number(1, 1), message.table(2)];
    if (kind !== RECORD_BATCH_MESSAGE && kind !== DICTIONARY_MESSAGE) throw damagedArrow(file);
    const isDictionary = kind === DICTIONARY_MESSAGE;
    const batch = isDictionary ? header.table(1) : header;
    return {
      bodyLength: message.number(3, 8),
      codec: batch.has(3) ? codecOf(batch.table(3), file) : undefined,
      rows: batch.number(0, 8),
      nodes: batch.longs(1, 2),
      buffers: batch.longs(2, 2),
      viewBuffers: batch.longs(4, 1),
      dictionary: isDictionary ? { id: header.number(0, 8), isDelta: header.number(2, 1) !== 0 } : undefined,
    };
  });
  const batch = { ...layout, body: await takeBody(bodyLength) };
  return codec === undefined ? batch : inflated(batch, codec, file);
}

function codecOf(compression: FlatReader, file: string): number {
  const [codec, method] = [compression.number(0, 1), compression.number(1, 1)];
  if (codec <= ZSTD && method === 0) return codec;
  throw new InputError(`its Arrow columns have the compression ${codec}, method ${method}; use LZ4 or zstd`, { file });
}

async function inflated(batch: RecordBatch, codec: number, file: string): Promise<RecordBatch> {
  const parts = Array.from({ length: batch.buffers.length / 2 }, (_, index) => {
    const [offset, length] = batch.buffers.slice(2 * index, 2 * index + 2);
    if (offset + length > batch.body.length || (length > 0 && length < LENGTH_SIZE)) throw damagedArrow(file);
    const data = batch.body.subarray(offset + LENGTH_SIZE, offset + length);
    const stated = length === 0 ? -1 : Number(batch.body.readBigInt64LE(offset));
    if (stated < -1) throw damagedArrow(file);
    return { data, isPlain: stated === -1, size: stated === -1 ? data.length : stated };
  });
  const total = parts.reduce((sum, { size }) => sum + alignedTo8(size), 0);
  checkBatchSize(total, file);
  const body = Buffer.from(new ArrayBuffer(total));
  const buffers: number[] = [];
  let offset = 0;
  for (const { data, isPlain, size } of parts) {
    const target = body.subarray(offset, offset + size);
    if (isPlain || size === 0) data.copy(target);
    else if (codec === LZ4_FRAME)
      decoding(file, () => {
        decodeLz4Frame(data, target);
      });
    else await decodeZstd(data, target, file);
    buffers.push(offset, size);
    offset += alignedTo8(size);
  }
  return { ...batch, buffers, body };
}

async function decodeZstd(data: Buffer, target: Buffer, file: string): Promise<void> {
  // The package's own declarations do not resolve.
  const numcodecs: unknown = await import('numcodecs/zstd');
  const { default: Zstd } = numcodecs as { default: new () => { decode(bytes: Uint8Array): Promise<Uint8Array> } };
  const plain = await new Zstd().decode(data).catch((error: unknown) => {
    throw new InputError(`its Arrow data is damaged (zstd: ${errorMessage(error)}); make it again`, { file });
  });
  if (plain.length !== target.length) throw damagedArrow(file);
  target.set(plain);
}
