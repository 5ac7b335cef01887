// Arrow's IPC messages, as read.
import type { Chunks } from '../../io/chunks.js';
import { InputError, UpstreamError } from '../../io/errors.js';
import { ERROR_PREFIX } from '../../io/stdout.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { FlatReader } from './flatbuffer.js';
import { CONTINUATION, decodeSchema, FILE_MAGIC, RECORD_BATCH_MESSAGE, type Schema, SCHEMA_MESSAGE } from './schema.js';

export function isArrow(head: Buffer): boolean {
  return head.length >= 8 && (head.readUInt32LE() === CONTINUATION || head.subarray(0, 8).equals(FILE_MAGIC));
}

export function damagedArrow(file: string): InputError {
  return new InputError('its Arrow data is damaged; make it again', { file });
}

export interface RecordBatch {
  readonly rows: number;
  /** Each column's length and number of nulls. */
  readonly nodes: readonly number[];
  /** Each buffer's offset in `body`, and its length. */
  readonly buffers: readonly number[];
  /** Valid until the next message is read. */
  readonly body: Buffer<ArrayBuffer>;
}

const MOST_NOTICE_BYTES = 1 << 16;

export class MessageReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private waiting: Buffer[] = [];
  private available = 0;
  private memory = new ArrayBuffer(1 << 16);
  private isFile = false;

  constructor(
    chunks: Chunks,
    readonly file: string,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Starts a stream. Undefined when no other follows the last. */
  async schema(): Promise<Schema | undefined> {
    if (this.isFile || !(await this.has(1))) return undefined;
    const message = await this.message();
    return this.decoding(() => {
      if (message?.number(1, 1) !== SCHEMA_MESSAGE) throw damagedArrow(this.file);
      return decodeSchema(message.table(2), this.file);
    });
  }

  /** Undefined at the stream's end marker. */
  async recordBatch(): Promise<RecordBatch | undefined> {
    const message = await this.message();
    if (!message) return undefined;
    const { bodyLength, ...layout } = this.decoding(() => {
      if (message.number(1, 1) !== RECORD_BATCH_MESSAGE) throw damagedArrow(this.file);
      const batch = message.table(2);
      if (batch.has(3)) throw new InputError('its Arrow columns are compressed; write it with no compression', this);
      const bodyLength = message.number(3, 8);
      return { bodyLength, rows: batch.number(0, 8), nodes: batch.longs(1, 2), buffers: batch.longs(2, 2) };
    });
    return { ...layout, body: await this.take(bodyLength) };
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async message(): Promise<FlatReader | undefined> {
    let prefix = await this.take(8);
    if (prefix.equals(FILE_MAGIC)) {
      this.isFile = true;
      prefix = await this.take(8);
    }
    if (prefix.toString('latin1') === ERROR_PREFIX) {
      await this.has(MOST_NOTICE_BYTES);
      throw new UpstreamError(Buffer.concat(this.waiting).toString().split('\n')[0], this.file);
    }
    if (prefix.readUInt32LE() !== CONTINUATION) throw damagedArrow(this.file);
    const length = prefix.readUInt32LE(4);
    if (length === 0) return undefined;
    const metadata = await this.take(length);
    return this.decoding(() => new FlatReader(metadata));
  }

  private decoding<T>(decode: () => T): T {
    try {
      return decode();
    } catch (error) {
      throw error instanceof RangeError ? damagedArrow(this.file) : error;
    }
  }

  private async has(length: number): Promise<boolean> {
    while (this.available < length) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.waiting.push(next.value);
      this.available += next.value.length;
    }
    return true;
  }

  /** The next bytes, aligned for any type. They replace those taken before. */
  private async take(length: number): Promise<Buffer<ArrayBuffer>> {
    if (length > MAX_RECORD_BYTES) {
      const limit = `${MAX_RECORD_BYTES / 2 ** 20} MiB`;
      throw new InputError(`is damaged, or has an Arrow batch past the limit of ${limit}; write smaller batches`, this);
    }
    if (!(await this.has(length))) {
      throw new InputError('its Arrow stream is cut off; check that the command that wrote it finished', this);
    }
    if (length > this.memory.byteLength) this.memory = new ArrayBuffer(length + (length >> 2));
    const bytes = Buffer.from(this.memory, 0, length);
    let used = 0;
    for (let done = 0; done < length;) {
      const piece = this.waiting[used];
      const count = piece.copy(bytes, done);
      done += count;
      if (count < piece.length) this.waiting[used] = piece.subarray(count);
      else used++;
    }
    this.waiting = this.waiting.slice(used);
    this.available -= length;
    return bytes;
  }
}
