// A zip archive's central directory.
import { bytesOf } from '../../io/chunks.js';
import { InputError, quote } from '../../io/errors.js';
import type { ByteSource } from '../../io/read/byte-source.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import {
  CENTRAL_HEADER,
  END_RECORD,
  SEE_ZIP64,
  ZIP64_END_RECORD,
  ZIP64_EXTRA,
  ZIP64_LOCATOR,
  type ZipEntry,
} from './records.js';

const LONGEST_COMMENT = 0xffff;
const ENCRYPTED = 1;

export function damagedZip(detail: string, file: string): InputError {
  return new InputError(`the zip archive is damaged (${detail}); make or fetch it again`, { file });
}

/** The entries in the directory's order, which may repeat a name. */
export async function readDirectory(source: ByteSource, file: string): Promise<ZipEntry[]> {
  const { offset, size, count } = await locateDirectory(source, file);
  if (size > MAX_RECORD_BYTES || offset + size > source.size) throw damagedZip('its directory is out of place', file);
  const bytes = bytesOf(await source.read(offset, size));
  const entries: ZipEntry[] = [];
  for (let at = 0; at < size;) {
    const nameAt = at + CENTRAL_HEADER.size;
    if (nameAt > size || bytes.readUInt32LE(at) !== CENTRAL_HEADER.signature) throw damagedZip('a bad entry', file);
    const extraAt = nameAt + bytes.readUInt16LE(at + 28);
    const commentAt = extraAt + bytes.readUInt16LE(at + 30);
    const name = bytes.toString('utf8', nameAt, extraAt);
    if (bytes[at + 8] & ENCRYPTED) throw new InputError(`${quote(name)} is encrypted; unzip it first`, { file });
    const longs = zip64Values(bytes.subarray(extraAt, commentAt));
    const [length, packedSize, offset] = [24, 20, 42]
      .map((field) => bytes.readUInt32LE(at + field))
      .map((value) => (value === SEE_ZIP64 ? (longs.shift() ?? value) : value));
    entries.push({
      name,
      method: bytes.readUInt16LE(at + 10),
      crc: bytes.readUInt32LE(at + 16),
      packedSize,
      size: length,
      offset,
    });
    at = commentAt + bytes.readUInt16LE(at + 32);
  }
  // Writers without zip64 let the count wrap.
  if ((entries.length - count) % 0x10000 !== 0) throw damagedZip('entries are missing', file);
  return entries;
}

async function locateDirectory(
  source: ByteSource,
  file: string,
): Promise<{ offset: number; size: number; count: number }> {
  const tailSize = Math.min(source.size, ZIP64_LOCATOR.size + END_RECORD.size + LONGEST_COMMENT);
  const tail = bytesOf(await source.read(source.size - tailSize, tailSize));
  let end = tailSize - END_RECORD.size;
  while (end >= 0 && tail.readUInt32LE(end) !== END_RECORD.signature) end--;
  if (end < 0) throw new InputError('is not a zip archive, or is cut off; check it, or fetch it again', { file });
  if (![0, 0xffff].includes(tail.readUInt16LE(end + 4)))
    throw new InputError('is the last part of a split zip archive; join the parts with zip -s 0', { file });

  const locator = end - ZIP64_LOCATOR.size;
  if (locator < 0 || tail.readUInt32LE(locator) !== ZIP64_LOCATOR.signature) {
    return {
      count: tail.readUInt16LE(end + 10),
      size: tail.readUInt32LE(end + 12),
      offset: tail.readUInt32LE(end + 16),
    };
  }
  const at = longAt(tail, locator + 8);
  const record = at + ZIP64_END_RECORD.size <= source.size && bytesOf(await source.read(at, ZIP64_END_RECORD.size));
  if (!record || record.readUInt32LE() !== ZIP64_END_RECORD.signature) throw damagedZip('a bad zip64 record', file);
  return { count: longAt(record, 32), size: longAt(record, 40), offset: longAt(record, 48) };
}

const longAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function zip64Values(extras: Buffer): number[] {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) !== ZIP64_EXTRA) continue;
    const values = extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2));
    return Array.from({ length: values.length >> 3 }, (_, index) => longAt(values, 8 * index));
  }
  return [];
}
