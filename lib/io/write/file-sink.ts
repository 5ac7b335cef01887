// Writes to descriptors and files. A regular file is written under a temporary name, and renamed once it is whole.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { awaitedLater } from '../chunks.js';
import { errorCode, fileError, onFile, ReaderLeft } from '../errors.js';
import { isPipe, statOf } from '../read/raw-input.js';
import { cleanCut, cleanLength } from './pipe-cuts.js';
import type { Sink } from './sink.js';
import { Staged } from './staging.js';

export const ERROR_PREFIX = '##error=';

const SEND_SIZE = 1 << 18;
const DESCRIPTOR_PATH = /^\/(dev\/std(out|err)|(dev|proc\/self)\/fd\/\d+)$/;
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

/** Ends a stream with a line that fails whoever reads it. */
export async function writeNotice(fd: number, notice: string, isMidLine = false): Promise<void> {
  const line = `${isMidLine ? '\n' : ''}${ERROR_PREFIX}${notice}\n`;
  await writeFully(fd, Buffer.from(line), 'output').catch(() => undefined);
}

async function writeInCleanPieces(fd: number, bytes: Uint8Array, name: string): Promise<void> {
  for (let rest = bytes; rest.length > 0;) {
    const length = cleanLength(rest);
    await writeFully(fd, rest.subarray(0, length), name);
    rest = rest.subarray(length);
  }
}

/** Fills one buffer while the other is being written. */
export class DescriptorSink implements Sink {
  /** True while the bytes sent so far end inside a line. */
  endsMidLine = false;
  hasSent = false;
  private readonly isPipe: boolean;
  private filling: Buffer;
  private spare: Buffer;
  private length = 0;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    protected readonly fd: number,
    protected readonly name: string,
  ) {
    this.isPipe = isPipe(fs.fstatSync(fd));
    // Where a pipe's bytes are cut depends on the next ones too.
    this.filling = Buffer.allocUnsafe(this.isPipe ? 2 * SEND_SIZE : SEND_SIZE);
    this.spare = Buffer.allocUnsafe(this.filling.length);
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      if (this.length === this.filling.length) await this.sendMost();
      const piece = bytes.subarray(done, done + this.filling.length - this.length);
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

  // A file stops short of a row's last field, so that a reader sees a cut-off row if this process is killed.
  private sendMost(): Promise<void> {
    if (this.isPipe) return this.send(cleanCut(this.filling, SEND_SIZE));
    const lastTab = this.filling.lastIndexOf(TAB);
    return this.send(lastTab > SEND_SIZE / 2 ? lastTab : SEND_SIZE);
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
    this.sending = awaitedLater(
      (this.isPipe ? writeInCleanPieces : writeFully)(this.fd, full.subarray(0, count), this.name),
    );
  }
}

class FileSink extends DescriptorSink {
  private isOpen = true;

  constructor(
    fd: number,
    path: string,
    /** Undefined for a pipe or a device. */
    private readonly staged?: Staged,
  ) {
    super(fd, path);
  }

  override async close(): Promise<void> {
    await super.close();
    this.isOpen = false;
    onFile(this.name, () => {
      fs.closeSync(this.fd);
    });
    this.staged?.commit();
  }

  override async abort(): Promise<void> {
    this.staged?.discard();
    if (!this.isOpen) return;
    this.isOpen = false;
    await super.abort();
    if (!this.staged) await writeNotice(this.fd, `${this.name} was not finished`, this.endsMidLine);
    // A full disk can fail this too, and the first failure is the one to report.
    fs.close(this.fd, () => undefined);
  }
}

/** A file that appears only when it is whole. A device, a named pipe or an open descriptor is written as it is. */
export function openFileSink(path: string): Sink {
  const isStream = DESCRIPTOR_PATH.test(path) || statOf(path)?.isFile() === false;
  return isStream ? openSink(path) : openStagedSink(new Staged(path));
}

export function openStagedSink(staged: Staged): Sink {
  return openSink(staged.path, staged);
}

function openSink(path: string, staged?: Staged): Sink {
  try {
    // Appending keeps what the shell's `>>` meant to keep.
    return new FileSink(fs.openSync(staged?.temporary ?? path, staged ? 'wx' : 'a'), path, staged);
  } catch (error) {
    staged?.discard();
    throw fileError(error, path);
  }
}
