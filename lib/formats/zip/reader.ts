// Reads entries, and checks their CRCs: most compressors of Zarr chunks have no checksum of their own.
import zlib from 'node:zlib';
import { bytesOf } from '../../io/chunks.js';
import { errorMessage, InputError, quote } from '../../io/errors.js';
import type { ByteSource } from '../../io/read/byte-source.js';
import { damagedZip, readDirectory } from './directory.js';
import { DEFLATED, LOCAL_HEADER, STORED, type ZipEntry } from './records.js';

// A local header's extra fields are nearly always shorter, so that one read gets both it and the data.
const USUAL_EXTRAS = 64;

export class ZipReader {
  private constructor(
    private readonly source: ByteSource,
    private readonly file: string,
    private readonly listed: readonly ZipEntry[],
    /** Of two entries of one name, the later counts, as zarr-python overwrites a key by adding it again. */
    readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

  static async open(source: ByteSource, file: string): Promise<ZipReader> {
    const entries = await readDirectory(source, file);
    const isApart = entries
      .toSorted((a, b) => a.offset - b.offset)
      .every((entry, index, all) => entry.offset + entry.packedSize < (all.at(index + 1)?.offset ?? source.size));
    if (!isApart) throw damagedZip('entries overlap', file);
    return new ZipReader(source, file, entries, new Map(entries.map((entry) => [entry.name, entry])));
  }

  async read(entry: ZipEntry): Promise<Uint8Array> {
    const packed = await this.readPacked(entry, 0, entry.packedSize);
    const bytes = entry.method === STORED ? packed : this.inflate(entry, packed);
    if (bytes.length !== entry.size || zlib.crc32(bytes) !== entry.crc) {
      throw damagedZip(`${quote(entry.name)} fails its checksum`, this.file);
    }
    return bytes;
  }

  /** Part of an entry, which no checksum covers. */
  async readPart(entry: ZipEntry, offset: number, length: number): Promise<Uint8Array> {
    if (entry.method === STORED) return this.readPacked(entry, offset, length);
    return (await this.read(entry)).subarray(offset, offset + length);
  }

  /** Catches a name that is damaged in the directory, which would make its entry seem absent. */
  async checkNames(): Promise<void> {
    for (const entry of this.listed) await this.readPacked(entry, 0, 0);
  }

  close(): void {
    this.source.close();
  }

  private async readPacked(entry: ZipEntry, offset: number, length: number): Promise<Uint8Array> {
    const { source } = this;
    const name = Buffer.from(entry.name);
    const extrasAt = LOCAL_HEADER.size + name.length;
    const hoped = extrasAt + (offset === 0 ? USUAL_EXTRAS + length : 0);
    const bytes = await source.read(entry.offset, Math.min(hoped, source.size - entry.offset));
    const header = bytesOf(bytes);
    if (
      !header.subarray(LOCAL_HEADER.size, extrasAt).equals(name) ||
      header.readUInt32LE() !== LOCAL_HEADER.signature
    ) {
      throw damagedZip(`${quote(entry.name)} is not where its directory says`, this.file);
    }
    const from = extrasAt + header.readUInt16LE(28) + offset;
    if (from + length <= bytes.length) return bytes.subarray(from, from + length);
    if (entry.offset + from + length > source.size) throw damagedZip(`${quote(entry.name)} is cut off`, this.file);
    return source.read(entry.offset + from, length);
  }

  private inflate({ name, method, size }: ZipEntry, packed: Uint8Array): Uint8Array {
    if (method !== DEFLATED) {
      throw new InputError(`${quote(name)} is packed by zip method ${method}; unzip it first`, { file: this.file });
    }
    try {
      return new Uint8Array(zlib.inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: 1 << 18 }));
    } catch (error) {
      throw damagedZip(`${quote(name)}: ${errorMessage(error)}`, this.file);
    }
  }
}
