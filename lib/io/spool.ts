import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { alignedTo8 } from './buffers.js';
import { bytesOf } from './chunks.js';
import { onFile } from './errors.js';
import { type RandomAccess, readFully } from './read/random-access.js';

const BUFFER_SIZE = 1 << 20;
const PADDING = new Uint8Array(8);

/** A spool on its way to another thread. */
export interface SpoolHandle {
  readonly fd: number;
  readonly size: number;
}

const SPOOL_NAME = `a temporary file in ${tmpdir()} (set TMPDIR to use another folder)`;

/**
 * Scratch space for work that needs two passes. It stays in memory while small. Its file is unlinked as soon as it
 * is opened, so that not even SIGKILL leaves it behind.
 */
export class Spool implements RandomAccess {
  private fd: number | undefined;
  private flushed = 0;
  private buffered = 0;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_SIZE);

  static adopt({ fd, size }: SpoolHandle): Spool {
    const spool = new Spool();
    spool.fd = fd;
    spool.flushed = size;
    return spool;
  }

  get size(): number {
    return this.flushed + this.buffered;
  }

  /** Returns the offset at which the data starts. */
  append(data: ArrayBufferView): number {
    const offset = this.size;
    const bytes = bytesOf(data);
    for (let done = 0; done < bytes.length;) {
      if (this.buffered === BUFFER_SIZE) this.flush();
      const count = bytes.copy(this.buffer, this.buffered, done);
      this.buffered += count;
      done += count;
    }
    return offset;
  }

  /** Pads with zeros to a multiple of eight bytes. */
  align(): void {
    this.append(PADDING.subarray(0, alignedTo8(this.size) - this.size));
  }

  read(target: ArrayBufferView, offset: number): void {
    const bytes = bytesOf(target);
    const onDisk = this.lengthOnDisk(bytes, offset);
    if (onDisk > 0) readFully(this.file(), bytes.subarray(0, onDisk), offset, SPOOL_NAME);
    if (onDisk < bytes.length) this.buffer.copy(bytes, onDisk, offset + onDisk - this.flushed);
  }

  /** Replaces data appended earlier. */
  overwrite(data: ArrayBufferView, offset: number): void {
    const bytes = bytesOf(data);
    const onDisk = this.lengthOnDisk(bytes, offset);
    if (onDisk > 0) this.writeToFile(bytes.subarray(0, onDisk), offset);
    if (onDisk < bytes.length) bytes.copy(this.buffer, offset + onDisk - this.flushed, onDisk);
  }

  /** Everything appended, in order, a piece at a time. */
  *chunks(): Generator<Buffer> {
    for (let offset = 0; offset < this.size; offset += BUFFER_SIZE) {
      const chunk = Buffer.allocUnsafe(Math.min(BUFFER_SIZE, this.size - offset));
      this.read(chunk, offset);
      yield chunk;
    }
  }

  handle(): SpoolHandle {
    this.flush();
    return { fd: this.file(), size: this.size };
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  private lengthOnDisk(bytes: Buffer, offset: number): number {
    return Math.max(0, Math.min(bytes.length, this.flushed - offset));
  }

  private flush(): void {
    this.writeToFile(this.buffer.subarray(0, this.buffered), this.flushed);
    this.flushed += this.buffered;
    this.buffered = 0;
  }

  private writeToFile(bytes: Buffer, offset: number): void {
    const fd = this.file();
    onFile(SPOOL_NAME, () => {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(fd, bytes, done, bytes.length - done, offset + done);
      }
    });
  }

  private file(): number {
    return (this.fd ??= onFile(SPOOL_NAME, () => {
      const path = join(tmpdir(), `sitepipe-${crypto.randomUUID()}`);
      const fd = fs.openSync(path, 'wx+', 0o600);
      fs.unlinkSync(path);
      return fd;
    }));
  }
}
