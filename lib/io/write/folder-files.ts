import fs from 'node:fs';
import { join } from 'node:path';
import { onFile, UsageError } from '../errors.js';
import { statOf } from '../read/raw-input.js';
import { ManySinks } from './many-sinks.js';
import { openTextSink } from './output.js';
import type { Sink } from './sink.js';

export function makeFolder(path: string): void {
  onFile(path, () => fs.mkdirSync(path, { recursive: true }));
}

/** Text files named `[PREFIX_]NAME` in a folder, which is made if need be. None appears before all are whole. */
export class FolderFiles {
  private readonly sinks = new Map<string, Sink>();

  constructor(
    private readonly folder: string,
    private readonly prefix?: string,
  ) {
    if (prefix?.includes('/')) throw new UsageError('--prefix starts the names of files, so it cannot hold a /');
    makeFolder(folder);
  }

  pathOf(name: string): string {
    return join(this.folder, this.prefix === undefined ? name : `${this.prefix}_${name}`);
  }

  /** Call before the work, with all the names that it might write. */
  refuseExisting(names: readonly string[]): void {
    const existing = names.map((name) => this.pathOf(name)).find((path) => statOf(path));
    if (existing !== undefined) throw new UsageError(`${existing} exists; give --force to replace it`);
  }

  remove(name: string): void {
    onFile(this.pathOf(name), () => {
      fs.rmSync(this.pathOf(name), { force: true });
    });
  }

  /** Appends each piece to its file. Each file starts with `header`. */
  async write(pieces: AsyncIterable<FilePiece> | Iterable<FilePiece>, header = ''): Promise<void> {
    const many = new ManySinks();
    try {
      for await (const [name, piece] of pieces) {
        let sink = this.sinks.get(name);
        if (!sink) {
          this.sinks.set(name, (sink = many.open(() => openTextSink(this.pathOf(name)))));
          await sink.write(Buffer.from(header));
        }
        await sink.write(typeof piece === 'string' ? Buffer.from(piece) : piece);
      }
      for (const sink of this.sinks.values()) await sink.close();
    } catch (error) {
      for (const sink of this.sinks.values()) await sink.abort();
      throw error;
    }
  }
}

export type FilePiece = readonly [name: string, text: Uint8Array | string];
