// Opens the right sink for a tool's `-o`: stdout or a file, compressed or not.
import { BgzfSink } from './bgzf-sink.js';
import { openFileSink } from './file-sink.js';
import { type ByteStream, drainInto, type Sink } from './sink.js';
import { openStdout, STDOUT } from './stdout.js';

/** Where a tool's result goes. */
export interface Output {
  /** A file, or `-` for stdout. */
  readonly path: string;
  /** Write a tabix index beside it. */
  readonly tabix?: boolean;
  /** Compress it whatever its name. */
  readonly bgzf?: boolean;
  /** Write a site table as an Arrow stream. */
  readonly binary?: boolean;
  /** The command line that a site table records. */
  readonly command?: string;
}

export function isCompressedName(path: string): boolean {
  return /\.b?gz$/.test(path);
}

/** Takes bytes as they are, whatever the file's name. */
export function openBinarySink(path: string): Sink {
  return path === STDOUT ? openStdout(false) : openFileSink(path);
}

/** Takes text, and compresses it if `bgzf` or the file's name asks for that. */
export function openTextSink(path: string, bgzf = false): Sink {
  if (bgzf || isCompressedName(path)) return new BgzfSink(openBinarySink(path));
  return path === STDOUT ? openStdout(true) : openFileSink(path);
}

export function writeText(text: ByteStream | string, path: string): Promise<void> {
  return drainInto(openTextSink(path), typeof text === 'string' ? [Buffer.from(text)] : text);
}
