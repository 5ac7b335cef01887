import { readFileSync } from 'node:fs';

// Node's declarations leave this global to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** The functions of kernel/. Addresses are offsets in `memory`. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly firstFreeByte: () => number;
  readonly foldForCrc: (from: number, length: number, work: number, folded: number) => number;
  readonly findBase: (bases: number, length: number, code: number, isReverse: number, positions: number) => number;
  readonly inflate: (from: number, length: number, to: number, size: number) => number;
  readonly decodeLz4: (from: number, length: number, to: number, size: number) => number;
  readonly unshuffle: (from: number, length: number, itemSize: number, to: number) => void;
  readonly findFields: (
    text: number,
    length: number,
    origin: number,
    onBlanks: number,
    ends: number,
    lines: number,
  ) => number;
  readonly readIntegers: (text: number, ends: number, stride: number, count: number, values: number) => void;
}

export interface Kernel extends Omit<Exports, 'memory' | 'firstFreeByte'> {
  readonly bytes: Buffer;
  readonly int32s: Int32Array;
  /** From here on, 8 MiB are free for any call to use. Nothing survives from one call to the next. */
  readonly scratch: number;
  /** 6 MiB more, which only the splitter of text uses, and where its results stay. */
  readonly splitterMemory: number;
}

let loaded: Kernel | null | undefined;

/**
 * This thread's kernel. Null where WebAssembly cannot run, so callers keep a plain way too: it reserves 10 GB of
 * addresses, which a cluster's `ulimit -v` may forbid.
 */
export function kernel(): Kernel | null {
  if (loaded === undefined) loaded = load();
  return loaded;
}

function load(): Kernel | null {
  const code = readFileSync(new URL('../../build/kernel.wasm', import.meta.url));
  try {
    const exports = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Exports;
    const { buffer } = exports.memory;
    const scratch = 64 * Math.ceil(exports.firstFreeByte() / 64 + 1);
    return {
      ...exports,
      bytes: Buffer.from(buffer),
      int32s: new Int32Array(buffer),
      scratch,
      splitterMemory: scratch + (8 << 20),
    };
  } catch {
    return null;
  }
}
