// Reads the messages of Arrow's IPC format.
import type { Chunks } from '../../io/chunks.js';
import { InputError, UpstreamError } from '../../io/errors.js';
import { ERROR_PREFIX } from '../../io/write/stdout.js';
import { checkBatchSize, damagedArrow, decoding, joinedFiles } from './faults.js';
import { FlatReader } from './flatbuffer.js';
import { type RecordBatch, recordBatchOf } from './record-batch.js';
import { CONTINUATION, decodeSchema, FILE_MAGIC, type Schema, SCHEMA_MESSAGE } from './schema.js';

export const isArrowFile = (head: Buffer): boolean => head.subarray(0, FILE_MAGIC.length).equals(FILE_MAGIC);

export function isArrow(head: Buffer): boolean {
  return head.length >= 8 && (head.readUInt32LE() === CONTINUATION || isArrowFile(head));
}

/** The messages of an Arrow stream or an Arrow file. */
export interface Messages {
  /** Starts a table. Undefined when no other follows the last. */
  schema(): Promise<Schema | undefined>;
  /** Undefined at the table's end. */
  recordBatch(): Promise<RecordBatch | undefined>;
  close(): Promise<void>;
}

const MOST_NOTICE_BYTES = 1 << 16;

export class StreamMessages implements Messages {
  private readonly chunks: AsyncIterator<Buffer>;
  private waiting: Buffer[] = [];
  private available = 0;
  private memory = new ArrayBuffer(1 << 16);

  constructor(
    chunks: Chunks,
    readonly file: string,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  async schema(): Promise<Schema | undefined> {
    if (!(await this.has(1))) return undefined;
    const message = await this.message();
    return decoding(this.file, () => {
      if (message?.number(1, 1) !== SCHEMA_MESSAGE) throw damagedArrow(this.file);
      return decodeSchema(message.table(2), this.file);
    });
  }

  async recordBatch(): Promise<RecordBatch | undefined> {
    const message = await this.message();
    return message && recordBatchOf(message, (length) => this.take(length), this.file);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async message(): Promise<FlatReader | undefined> {
    const prefix = await this.take(8);
    if (isArrowFile(prefix)) throw joinedFiles(this.file);
    if (prefix.toString('latin1') === ERROR_PREFIX) {
      await this.has(MOST_NOTICE_BYTES);
      throw new UpstreamError(Buffer.concat(this.waiting).toString().split('\n')[0], this.file);
    }
    if (prefix.readUInt32LE() !== CONTINUATION) throw damagedArrow(this.file);
    const length = prefix.readUInt32LE(4);
    if (length === 0) return undefined;
    const metadata = await this.take(length);
    return decoding(this.file, () => new FlatReader(metadata));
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
    checkBatchSize(length, this.file);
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
