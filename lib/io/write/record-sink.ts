import { awaitedLater } from '../chunks.js';
import { writeFully } from './file-sink.js';
import type { Sink } from './sink.js';

const SEND_SIZE = 1 << 20;

/** Takes a whole record in each write, and never sends part of one, so that a notice of failure can always follow. */
export class RecordSink implements Sink {
  readonly endsMidLine = false;
  hasSent = false;
  private filling = Buffer.allocUnsafe(2 * SEND_SIZE);
  private spare = Buffer.allocUnsafe(2 * SEND_SIZE);
  private length = 0;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly fd: number,
    private readonly name: string,
  ) {}

  async write(record: Uint8Array): Promise<void> {
    const length = this.length + record.length;
    if (length > this.filling.length) this.filling = Buffer.concat([this.filling], length + SEND_SIZE);
    this.filling.set(record, this.length);
    this.length = length;
    if (length >= SEND_SIZE) await this.send();
  }

  async close(): Promise<void> {
    await this.send();
    await this.sending;
  }

  async abort(): Promise<void> {
    this.length = 0;
    await this.sending.catch(() => undefined);
  }

  private async send(): Promise<void> {
    await this.sending;
    this.hasSent = true;
    this.sending = awaitedLater(writeFully(this.fd, this.filling.subarray(0, this.length), this.name));
    [this.filling, this.spare] = [this.spare, this.filling];
    this.length = 0;
  }
}
