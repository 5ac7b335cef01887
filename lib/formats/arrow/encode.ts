// Arrow's IPC messages, as written.
import { alignedTo8 } from '../../io/buffers.js';
import { bytesOf } from '../../io/chunks.js';
import { evenOffsets } from './even-offsets.js';
import { encodeFlatbuffer, type FlatTable } from './flatbuffer.js';
import {
  CONTINUATION,
  encodeSchema,
  FILE_MAGIC,
  METADATA_V5,
  RECORD_BATCH_MESSAGE,
  type Schema,
  SCHEMA_MESSAGE,
} from './schema.js';

export const END_OF_STREAM = Buffer.from(Uint32Array.of(CONTINUATION, 0).buffer);

function messageHead(kind: number, header: FlatTable, bodyLength: number): Buffer {
  const metadata = encodeFlatbuffer([METADATA_V5, kind, header, bodyLength]);
  return Buffer.concat([Buffer.from(Uint32Array.of(CONTINUATION, metadata.length).buffer), metadata]);
}

export function schemaMessage(schema: Schema): Buffer {
  return messageHead(SCHEMA_MESSAGE, encodeSchema(schema), 0);
}

/** The file format, which can be read in any order, from a schema and the messages of its record batches. */
export async function* arrowFile(schema: Schema, messages: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  const head = Buffer.concat([FILE_MAGIC, schemaMessage(schema)]);
  yield head;
  const blocks: number[] = [];
  let offset = head.length;
  for await (const message of messages) {
    const headLength = 8 + message.readUInt32LE(4);
    blocks.push(offset, headLength, message.length - headLength);
    offset += message.length;
    yield message;
  }
  const footer = encodeFlatbuffer([
    METADATA_V5,
    encodeSchema(schema),
    { longs: [], size: 3 },
    { longs: blocks, size: 3 },
  ]);
  yield Buffer.concat([
    END_OF_STREAM,
    footer,
    Buffer.from(Uint32Array.of(footer.length).buffer),
    FILE_MAGIC.subarray(0, 6),
  ]);
}

interface ArrayKind<View> {
  new (memory: ArrayBuffer, offset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** Builds record batches, a column at a time, in memory that it reuses. Fill each view before asking for the next. */
export class RecordWriter {
  private memory = new ArrayBuffer(0);
  /** Room for the message's head, whose length depends only on the schema. */
  private readonly bodyStart: number;
  private end = 0;
  private rows = 0;
  private nodes: number[] = [];
  private buffers: number[] = [];

  constructor({ fields }: Schema) {
    this.nodes = fields.flatMap(() => [0, 0]);
    this.buffers = fields.flatMap(({ type }) => Array<number>(type === 'utf8' ? 6 : 4).fill(0));
    this.bodyStart = this.head(0).length;
  }

  begin(rows: number): void {
    this.rows = rows;
    this.end = this.bodyStart;
    this.nodes = [];
    this.buffers = [];
  }

  /** `isValid` is for a column with nulls. */
  numbers<View>(kind: ArrayKind<View>, isValid?: readonly boolean[]): View {
    this.column(isValid);
    return this.buffer(kind, this.rows);
  }

  /** Adds a column that has the same text in every row. */
  repeatedText(text: string): void {
    const size = Buffer.byteLength(text);
    this.evenTexts(size).fill(text);
  }

  /** Each row's text is one of `choices`. */
  chosenTexts(choices: readonly string[], chosen: Uint8Array | Uint16Array): void {
    if (!choices.every((choice) => Buffer.byteLength(choice) === 1)) {
      this.texts(Array.from(chosen, (index) => choices[index]));
      return;
    }
    const letters = Buffer.from(choices.join(''));
    const bytes = this.evenTexts(1);
    if (bytesOf(chosen.subarray(1)).equals(bytesOf(chosen.subarray(0, -1)))) bytes.fill(letters[chosen[0]]);
    else for (let row = 0; row < chosen.length; row++) bytes[row] = letters[chosen[row]];
  }

  texts(texts: readonly string[]): void {
    this.column();
    const joined = texts.join('');
    const size = Buffer.byteLength(joined);
    const offsets = this.buffer(Int32Array, this.rows + 1);
    offsets[0] = 0;
    for (let row = 0; row < texts.length; row++) {
      offsets[row + 1] = offsets[row] + (size === joined.length ? texts[row].length : Buffer.byteLength(texts[row]));
    }
    this.bytes(size).write(joined);
  }

  /** The whole message. Valid until the next `begin`. */
  finish(): Buffer {
    const message = Buffer.from(this.memory, 0, this.end);
    this.head(this.end - this.bodyStart).copy(message);
    return message;
  }

  private head(bodyLength: number): Buffer {
    const header = [this.rows, { longs: this.nodes, size: 2 }, { longs: this.buffers, size: 2 }];
    return messageHead(RECORD_BATCH_MESSAGE, header, bodyLength);
  }

  private evenTexts(size: number): Buffer {
    this.column();
    this.buffer(Int32Array, this.rows + 1).set(evenOffsets(size, this.rows));
    return this.bytes(this.rows * size);
  }

  private column(isValid: readonly boolean[] = []): void {
    const nulls = isValid.filter((valid) => !valid).length;
    this.nodes.push(this.rows, nulls);
    if (nulls === 0) {
      this.buffers.push(this.end - this.bodyStart, 0);
      return;
    }
    const bits = this.bytes(Math.ceil(this.rows / 8)).fill(0);
    isValid.forEach((valid, row) => (bits[row >> 3] |= Number(valid) << (row & 7)));
  }

  private bytes(length: number): Buffer {
    const { byteOffset } = this.buffer(Uint8Array, length);
    return Buffer.from(this.memory, byteOffset, length);
  }

  private buffer<View>(kind: ArrayKind<View>, length: number): View {
    const start = this.end;
    const size = length * kind.BYTES_PER_ELEMENT;
    this.buffers.push(start - this.bodyStart, size);
    this.end = alignedTo8(start + size);
    if (this.end > this.memory.byteLength) {
      const larger = new Uint8Array(2 * this.end);
      larger.set(new Uint8Array(this.memory));
      this.memory = larger.buffer;
    }
    // Padding must not show what the memory held before.
    if (start + size < this.end) new Uint8Array(this.memory).fill(0, start + size, this.end);
    return new kind(this.memory, start, length);
  }
}
