// Writes any number of files side by side, though few can be open at once and each open one has large buffers.
import { Spool } from '../spool.js';
import { drainInto, type Sink } from './sink.js';

const MOST_OPEN = 64;
const PAGE_SIZE = 1 << 14;

/** The first sinks are opened at once. What goes to the others waits in `$TMPDIR`, so close them one after another. */
export class ManySinks {
  private count = 0;
  private readonly spool = new Spool();
  private waiting = 0;

  open(openSink: () => Sink): Sink {
    if (++this.count <= MOST_OPEN) return openSink();
    this.waiting++;
    return new WaitingSink(this.spool, openSink, () => {
      if (--this.waiting === 0) this.spool.close();
    });
  }
}

class WaitingSink implements Sink {
  private readonly page = Buffer.allocUnsafe(PAGE_SIZE);
  private length = 0;
  /** Where each full page lies in the spool. */
  private readonly offsets: number[] = [];

  constructor(
    private readonly spool: Spool,
    private readonly openSink: () => Sink,
    private readonly onEnd: () => void,
  ) {}

  write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const piece = bytes.subarray(done, done + PAGE_SIZE - this.length);
      this.page.set(piece, this.length);
      done += piece.length;
      this.length = (this.length + piece.length) % PAGE_SIZE;
      if (this.length === 0) this.offsets.push(this.spool.append(this.page));
    }
    return Promise.resolve();
  }

  async close(): Promise<void> {
    await drainInto(this.openSink(), this.pages());
    this.onEnd();
  }

  abort(): Promise<void> {
    this.onEnd();
    return Promise.resolve();
  }

  private *pages(): Generator<Uint8Array> {
    for (const offset of this.offsets) {
      const page = Buffer.allocUnsafe(PAGE_SIZE);
      this.spool.read(page, offset);
      yield page;
    }
    yield this.page.subarray(0, this.length);
  }
}
