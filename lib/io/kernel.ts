// Loads the WebAssembly kernel, and lends out its scratch memory.
import { readFileSync } from 'node:fs';

// Node's declarations leave this global to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** The functions of lib/kernel/. Addresses are offsets in `memory`. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly firstFreeByte: () => number;
  readonly foldForCrc: (from: number, length: number, work: number, folded: number) => number;
  readonly findBase: (bases: number, length: number, code: number, isReverse: number, positions: number) => number;
  readonly toBaseSets: (letters: number, length: number, ignored: number) => void;
  readonly markMatches: (
    sets: number,
    length: number,
    pattern: number,
    size: number,
    marks: number,
    mark: number,
  ) => void;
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
  readonly countSame: (text: number, ends: number, stride: number, count: number) => number;
  readonly placePairs: (groups: number, width: number, size: number, most: number, ...addresses: number[]) => number;
  readonly rowsToColumns: (length: number, width: number, rows: number, columns: number, columnStep: number) => void;
  readonly pairToRows: (length: number, mods: number, valids: number, rows: number, rowStep: number) => number;
  readonly fitTwoMeans: (count: number, split: number, samples: number, points: number, grid: number) => void;
  readonly toWholes: (values: number, count: number) => number;
  readonly putSiteRows: (length: number, width: number, ...addresses: number[]) => number;
  readonly readIntegers: (text: number, ends: number, stride: number, count: number, values: number) => void;
}

export interface Kernel extends Omit<Exports, 'memory' | 'firstFreeByte'> {
  readonly bytes: Buffer;
  readonly int32s: Int32Array;
  /** From here on, 8 MiB are free for any call to use. Nothing survives from one call to the next. */
  readonly scratch: number;
  /** 6 MiB more, which only the splitter of text uses, and where its results stay. */
  readonly splitterMemory: number;
  /** 2 MiB more, where one BGZF stream at a time is inflated, so that its text is split with no copy. */
  readonly inflatedMemory: number;
}

const SCRATCH_SIZE = 8 << 20;
/** Fewer rows of a batch are not worth a trip to the kernel. */
export const LEAST_KERNEL_ROWS = 32;

/** Lays out the arguments of one call in the kernel's scratch space. Look at `isOverfull` before making the call. */
export class Scratch {
  private next: number;

  constructor(private readonly wasm: Kernel) {
    this.next = wasm.scratch;
  }

  get isOverfull(): boolean {
    return this.next > this.wasm.scratch + SCRATCH_SIZE;
  }

  /** The address of `size` bytes that hold anything. */
  take(size: number): number {
    const at = this.next;
    this.next += 16 * Math.ceil(size / 16);
    return at;
  }

  /** The address of a copy of `view`, followed by `padding` zeros. */
  put({ buffer, byteOffset, byteLength }: ArrayBufferView, padding = 0): number {
    const at = this.take(byteLength + padding);
    if (this.isOverfull) return at;
    this.wasm.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    if (padding > 0) this.wasm.bytes.fill(0, at + byteLength, this.next);
    return at;
  }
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
  const exports = instantiate('kernel') as Exports | null;
  if (!exports) return null;
  const { buffer } = exports.memory;
  const scratch = 64 * Math.ceil(exports.firstFreeByte() / 64 + 1);
  return {
    ...exports,
    bytes: Buffer.from(buffer),
    int32s: new Int32Array(buffer),
    scratch,
    splitterMemory: scratch + SCRATCH_SIZE,
    inflatedMemory: scratch + SCRATCH_SIZE + (6 << 20),
  };
}

/** The exports of a new instance of one of the build's modules, or null where WebAssembly cannot run. */
export function instantiate(name: string): unknown {
  const code = readFileSync(new URL(`../../build/${name}.wasm`, import.meta.url));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
  } catch {
    return null;
  }
}
