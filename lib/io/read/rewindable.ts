import type { Chunks } from '../chunks.js';
import { Spool } from '../spool.js';
import { fileSize, readRaw } from './raw-input.js';

/** A file or a pipe that can be read from its start more than once. What a pipe gave is kept in a spool. */
export class Rewindable {
  readonly isFile: boolean;
  private readonly spool = new Spool();
  private pipe: AsyncIterator<Buffer> | undefined;

  constructor(readonly path: string) {
    this.isFile = fileSize(path) !== undefined;
  }

  /** `again` says that another reading will follow this one. */
  async *read(again: boolean): Chunks {
    if (this.isFile) {
      yield* readRaw(this.path);
      return;
    }
    yield* this.spool.chunks();
    this.pipe ??= readRaw(this.path)[Symbol.asyncIterator]();
    for (let next = await this.pipe.next(); !next.done; next = await this.pipe.next()) {
      if (again) this.spool.append(next.value);
      yield next.value;
    }
  }

  /** All of a pipe, to be read in any order. */
  async spooled(): Promise<Spool> {
    const chunks = this.read(true)[Symbol.asyncIterator]();
    while (!(await chunks.next()).done);
    return this.spool;
  }
}
