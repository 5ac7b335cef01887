// Writes a zip archive as it goes, keeping only the directory. Equal entries give equal bytes: all have one date.
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { pack } from '../../io/pack-integers.js';
import { Spool } from '../../io/spool.js';
import type { ByteStream, Sink } from '../../io/write/sink.js';
import {
  CENTRAL_HEADER,
  DEFLATED,
  END_RECORD,
  LOCAL_HEADER,
  SEE_ZIP64,
  STORED,
  ZIP64_END_RECORD,
  ZIP64_EXTRA,
  ZIP64_LOCATOR,
  type ZipEntry,
} from './records.js';

const VERSION = 20;
const ZIP64_VERSION = 45;
const MADE_ON_UNIX = 3 << 8;
const UTF8_NAMES = 1 << 11;
const FIRST_OF_JANUARY_1980 = 0x21;
const READABLE_FILE = 0o100644 * 0x10000;

export class ZipWriter {
  private readonly directory: Buffer[] = [];
  private offset = 0;

  constructor(private readonly sink: Sink) {}

  /** Wait for each entry before adding the next. */
  add(name: string, bytes: Uint8Array): Promise<void> {
    return this.append({ name, method: STORED, crc: zlib.crc32(bytes), packedSize: bytes.length, size: bytes.length }, [
      bytes,
    ]);
  }

  async addDeflated(name: string, chunks: ByteStream): Promise<void> {
    const spool = new Spool();
    let crc = 0;
    let size = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        if (chunk.length > 0) crc = zlib.crc32(chunk, crc);
        size += chunk.length;
        yield Buffer.from(chunk);
      }
    }
    try {
      await pipeline(measured, zlib.createDeflateRaw(), async (packed: AsyncIterable<Buffer>) => {
        for await (const piece of packed) spool.append(piece);
      });
      await this.append({ name, method: DEFLATED, crc, packedSize: spool.size, size }, spool.chunks());
    } finally {
      spool.close();
    }
  }

  /** Writes the directory. The caller closes the sink. */
  async finish(): Promise<void> {
    const start = this.offset;
    for (const record of this.directory) await this.write(record);
    const end = this.offset;
    const count = this.directory.length;
    if (count >= 0xffff || end >= SEE_ZIP64) {
      const { signature, size } = ZIP64_END_RECORD;
      await this.write(
        pack('4822448888', signature, size - 12, ZIP64_VERSION, ZIP64_VERSION, 0, 0, count, count, end - start, start),
      );
      await this.write(pack('4484', ZIP64_LOCATOR.signature, 0, end, 1));
    }
    const few = Math.min(count, 0xffff);
    await this.write(
      pack('42222442', END_RECORD.signature, 0, 0, few, few, end - start, Math.min(start, SEE_ZIP64), 0),
    );
  }

  private async append(entry: Omit<ZipEntry, 'offset'>, packed: Iterable<Uint8Array>): Promise<void> {
    const { method, crc, packedSize, size } = entry;
    const name = Buffer.from(entry.name);
    const isLarge = Math.max(size, packedSize, this.offset) >= SEE_ZIP64;
    const short = (value: number): number => (isLarge ? SEE_ZIP64 : value);
    const extra = (...longs: number[]): Buffer =>
      isLarge ? pack('22888', ZIP64_EXTRA, 8 * longs.length, ...longs) : Buffer.alloc(0);
    const version = isLarge ? ZIP64_VERSION : VERSION;
    const shared = pack(
      '222224442',
      version,
      UTF8_NAMES,
      method,
      0,
      FIRST_OF_JANUARY_1980,
      crc,
      short(packedSize),
      short(size),
      name.length,
    );

    const central = extra(size, packedSize, this.offset);
    const place = pack('222244', central.length, 0, 0, 0, READABLE_FILE, short(this.offset));
    this.directory.push(
      Buffer.concat([pack('42', CENTRAL_HEADER.signature, MADE_ON_UNIX | version), shared, place, name, central]),
    );
    const local = extra(size, packedSize);
    await this.write(Buffer.concat([pack('4', LOCAL_HEADER.signature), shared, pack('2', local.length), name, local]));
    for (const piece of packed) await this.write(piece);
  }

  private write(bytes: Uint8Array): Promise<void> {
    this.offset += bytes.length;
    return this.sink.write(bytes);
  }
}
