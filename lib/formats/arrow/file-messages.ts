// Arrow's file format, read by its footer. Writers differ in what they put between the magic and the first batch.
import { InputError } from '../../io/errors.js';
import { closeInput, type Input } from '../../io/read/input.js';
import { countBytesRead } from '../../io/read/meter.js';
import { openPlainFile, type RandomAccess } from '../../io/read/random-access.js';
import { fileSize } from '../../io/read/raw-input.js';
import { Spool } from '../../io/spool.js';
import { checkBatchSize, damagedArrow, decoding, joinedFiles } from './faults.js';
import { FlatReader } from './flatbuffer.js';
import type { Messages } from './messages.js';
import { recordBatchOf } from './record-batch.js';
import { CONTINUATION, decodeSchema, FILE_MAGIC, type Schema } from './schema.js';

const END_MAGIC = FILE_MAGIC.subarray(0, 6);
const TAIL_SIZE = 4 + END_MAGIC.length;
/** An end marker and padding may lie between messages. A message of rows is longer. */
const MOST_GAP = 128;

interface Block {
  readonly offset: number;
  readonly headLength: number;
  readonly bodyLength: number;
}

export async function openFileMessages(input: Input): Promise<Messages> {
  const { name: file } = input;
  const bytes = await inAnyOrder(input);
  const read = (offset: number, length: number): Buffer<ArrayBuffer> => {
    if (offset < 0 || offset + length > bytes.size) throw damagedArrow(file);
    checkBatchSize(length, file);
    const target = Buffer.from(new ArrayBuffer(length));
    bytes.read(target, offset);
    if (!(bytes instanceof Spool)) countBytesRead(length);
    return target;
  };
  const { schema, blocks } = decoding(file, () => readFooter(read, bytes.size, file));
  const schemas = [schema];
  const waiting = blocks.values();
  return {
    schema: () => Promise.resolve(schemas.pop()),
    async recordBatch() {
      const { value: block } = waiting.next();
      if (!block) return undefined;
      const head = read(block.offset, block.headLength);
      const message = decoding(file, () => new FlatReader(head.subarray(head.readUInt32LE() === CONTINUATION ? 8 : 4)));
      return recordBatchOf(message, (length) => Promise.resolve(read(block.offset + block.headLength, length)), file);
    },
    close() {
      bytes.close();
      return Promise.resolve();
    },
  };
}

/** A pipe, or a file that is compressed as a whole, is copied to a spool. */
async function inAnyOrder(input: Input): Promise<RandomAccess> {
  if (input.compression === 'none' && fileSize(input.path) !== undefined) {
    await closeInput(input);
    return openPlainFile(input.path);
  }
  const spool = new Spool();
  for await (const chunk of input.chunks) spool.append(chunk);
  return spool;
}

/** The blocks of dictionaries come first. */
function readFooter(
  read: (offset: number, length: number) => Buffer,
  size: number,
  file: string,
): { schema: Schema; blocks: Block[] } {
  const tail = size < FILE_MAGIC.length + TAIL_SIZE ? undefined : read(size - TAIL_SIZE, TAIL_SIZE);
  if (!tail?.subarray(4).equals(END_MAGIC))
    throw new InputError('is cut off: the Arrow file has no footer; make or fetch it again', { file });
  const length = tail.readUInt32LE();
  const footerAt = size - TAIL_SIZE - length;
  const footer = new FlatReader(read(footerAt, length));
  const longs = [...footer.longs(2, 3), ...footer.longs(3, 3)];
  const blocks = Array.from({ length: longs.length / 3 }, (_, at) => ({
    offset: longs[3 * at],
    // This one has 32 bits, and then padding.
    headLength: longs[3 * at + 1] % 2 ** 32,
    bodyLength: longs[3 * at + 2],
  }));

  // The footer of the last of several files would lead into the first. The schema is about as long as the footer.
  let end = blocks.length > 0 ? blocks.reduce((least, { offset }) => Math.min(least, offset), size) : length + MOST_GAP;
  for (const { offset, headLength, bodyLength } of blocks.toSorted((a, b) => a.offset - b.offset)) {
    if (offset < end || offset > end + MOST_GAP) throw damagedArrow(file);
    end = offset + headLength + bodyLength;
  }
  if (footerAt > end + MOST_GAP) throw joinedFiles(file);
  return { schema: decodeSchema(footer.table(1), file), blocks };
}
