// The file system inside a D4 file: directories, blobs, and streams made of chained frames.
import { InputError } from '../../io/errors.js';
import type { RandomAccess } from '../../io/read/random-access.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';

const FRAME_HEADER_SIZE = 16;
const DIRECTORY_FRAME_SIZE = 512;
const ENTRY_HEADER_SIZE = 18;
const KINDS = ['stream', 'directory', 'blob'] as const;

export const ROOT_OFFSET = 8;

export interface Entry {
  readonly kind: (typeof KINDS)[number];
  /** The offset is counted from the start of the file. */
  readonly offset: number;
  /** The size of a blob, or of a stream's first frame. */
  readonly size: number;
}

export type Directory = ReadonlyMap<string, Entry>;

export function isD4(head: Buffer): boolean {
  return head.toString('hex', 0, 4) === '6434dddd';
}

export class Container {
  constructor(
    readonly data: Omit<RandomAccess, 'close'>,
    readonly file: string,
  ) {}

  fail(detail: string): never {
    throw new InputError(`is a damaged or cut-off D4 file (${detail}); make or fetch it again`, { file: this.file });
  }

  checkRange(offset: number, size: number): void {
    if (offset < 0 || offset + size > this.data.size) this.fail('a part of it lies past its end');
  }

  /** The payload of each frame of a stream. */
  *frames({ offset, size }: Omit<Entry, 'kind'>): Generator<Buffer, undefined> {
    // Frames do not overlap, so a chain that is longer than the file is a loop.
    for (let unread = this.data.size; ;) {
      this.checkRange(offset, size);
      unread -= size;
      if (size < FRAME_HEADER_SIZE || size > MAX_RECORD_BYTES || unread < 0) this.fail('a chain of frames is broken');
      const frame = Buffer.allocUnsafe(size);
      this.data.read(frame, offset);
      yield frame.subarray(FRAME_HEADER_SIZE);
      const step = Number(frame.readBigInt64LE(0));
      if (step === 0) return undefined;
      offset += step;
      size = Number(frame.readBigUInt64LE(8));
    }
  }

  directory(offset: number): Directory {
    const bytes = Buffer.concat([...this.frames({ offset, size: DIRECTORY_FRAME_SIZE })]);
    const entries = new Map<string, Entry>();
    for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
      const nameEnd = bytes.indexOf(0, at + ENTRY_HEADER_SIZE);
      const kind = KINDS.at(bytes[at + 1]);
      if (nameEnd < 0 || kind === undefined) this.fail('a directory cannot be read');
      entries.set(bytes.toString('utf8', at + ENTRY_HEADER_SIZE, nameEnd), {
        kind,
        offset: offset + Number(bytes.readBigUInt64LE(at + 2)),
        size: Number(bytes.readBigUInt64LE(at + 10)),
      });
      at = nameEnd + 1;
    }
    return entries;
  }

  entry(directory: Directory, name: string, kind: Entry['kind']): Entry {
    const entry = directory.get(name);
    return entry?.kind === kind ? entry : this.fail(`it has no ${kind} named ${name}`);
  }

  /** The JSON that describes a directory. */
  metadata(directory: Directory): unknown {
    const text = Buffer.concat([...this.frames(this.entry(directory, '.metadata', 'stream'))]).toString();
    try {
      return JSON.parse(text.split('\0', 1)[0]);
    } catch {
      return this.fail('its metadata is not JSON');
    }
  }
}
