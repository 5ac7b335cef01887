import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { awaitedLater } from './chunks.js';
import { errorCode, fileError, onFile, ReaderLeft } from './errors.js';
import { statOf } from './raw-input.js';
import type { Sink } from './sink.js';
import { Staged } from './staging.js';

const BUFFER_SIZE = 1 << 18;
const TAB = 9;
const NEWLINE = 10;

const write = promisify(fs.write);

export async function writeFully(fd: number, bytes: Uint8Array, name: string): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    try {
      done += (await write(fd, bytes, done, bytes.length - done)).bytesWritten;
    } catch (error) {
      const code = errorCode(error);
      if (code === 'EPIPE' || code === 'ECONNRESET') throw new ReaderLeft();
      if (code !== 'EAGAIN') throw fileError(error, name);
      // Another program made the pipe non-blocking, and it is full.
      await sleep(1);
    }
  }
}

/** Fills one buffer while the other is being written. */
export class DescriptorSink implements Sink {
  /** True while the bytes sent so far end inside a line. */
  endsMidLine = false;
  hasSent = false;
  private filling = Buffer.allocUnsafe(BUFFER_SIZE);
  private spare = Buffer.allocUnsafe(BUFFER_SIZE);
  private length = 0;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    protected readonly fd: number,
    protected readonly name: string,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      if (this.length === BUFFER_SIZE) await this.sendMost();
      const piece = bytes.subarray(done, done + BUFFER_SIZE - this.length);
      this.filling.set(piece, this.length);
      this.length += piece.length;
      done += piece.length;
    }
  }

  async close(): Promise<void> {
    await this.send(this.length);
    await this.sending;
  }

  /** Finishes the row that was sent in part, so that a notice of failure can follow it. */
  async abort(): Promise<void> {
    const restOfRow = this.endsMidLine ? this.filling.subarray(0, this.length).indexOf(NEWLINE) + 1 : 0;
    await this.send(restOfRow)
      .then(() => this.sending)
      .catch(() => undefined);
  }

  // Stops short of a row's last field, so that a reader sees a cut-off row if this process is killed.
  private sendMost(): Promise<void> {
    const lastTab = this.filling.lastIndexOf(TAB);
    return this.send(lastTab > BUFFER_SIZE / 2 ? lastTab : BUFFER_SIZE);
  }

  private async send(count: number): Promise<void> {
    await this.sending;
    if (count === 0) return;
    const full = this.filling;
    this.length = full.copy(this.spare, 0, count, this.length);
    this.filling = this.spare;
    this.spare = full;
    this.hasSent = true;
    this.endsMidLine = full[count - 1] !== NEWLINE;
    this.sending = awaitedLater(writeFully(this.fd, full.subarray(0, count), this.name));
  }
}

class FileSink extends DescriptorSink {
  private isOpen = true;

  constructor(
    fd: number,
    path: string,
    private readonly staged?: Staged,
  ) {
    super(fd, path);
  }

  override async close(): Promise<void> {
    await super.close();
    this.closeDescriptor();
    this.staged?.commit();
  }

  override async abort(): Promise<void> {
    if (this.isOpen) await super.abort();
    this.staged?.discard();
    this.closeDescriptor();
  }

  private closeDescriptor(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    onFile(this.name, () => {
      fs.closeSync(this.fd);
    });
  }
}

/** A file that appears only when it is whole. A device or a named pipe is written as it is. */
export function openFileSink(path: string): Sink {
  return statOf(path)?.isFile() === false ? openSink(path) : openStagedSink(new Staged(path));
}

export function openStagedSink(staged: Staged): Sink {
  return openSink(staged.path, staged);
}

function openSink(path: string, staged?: Staged): Sink {
  try {
    return new FileSink(fs.openSync(staged?.temporary ?? path, staged ? 'wx' : 'w'), path, staged);
  } catch (error) {
    staged?.discard();
    throw fileError(error, path);
  }
}
