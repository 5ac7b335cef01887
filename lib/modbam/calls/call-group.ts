import { withRoom } from '../../io/buffers.js';
import { PLUS } from '../../table/batch.js';
import { type Code, complement } from './codes.js';

/** `?`: a base that is not listed has no call. Otherwise it is inferred to be canonical. */
export type Mode = '?' | '.' | '';

/** In place of the probability of a code that a call does not have. */
export const ABSENT = -1;

/** One read's calls on one strand of one base, by position along the read as it was sequenced. */
export class CallGroup {
  /** Ascending. */
  codes: readonly Code[] = [];
  mode: Mode = '?';
  count = 0;
  positions = new Int32Array(0);
  /** A row for each call, with a column for each code. */
  probabilities = new Float32Array(0);
  inferred = new Uint8Array(0);
  /** The base that carries the modification, which on the minus strand is opposite the read's. */
  readonly modifiedBase: number;

  constructor(
    /** As in the MM tag: minus is the strand opposite the read. */
    readonly strand: number,
    /** `NOT_A_BASE` for the calls of an `N` entry that land on a letter other than A, C, G or T. */
    readonly base: number,
  ) {
    this.modifiedBase = strand === PLUS ? base : complement(base);
  }

  /** Makes room for `count` calls, which the caller fills in. */
  reset(codes: readonly Code[], mode: Mode, count: number): void {
    this.codes = codes;
    this.mode = mode;
    this.count = count;
    this.positions = withRoom(this.positions, count);
    this.inferred = withRoom(this.inferred, count);
    this.probabilities = withRoom(this.probabilities, count * codes.length);
  }

  referenceStrand(isReverse: boolean): number {
    return this.strand ^ Number(isReverse);
  }

  /** Drops the other calls. The mode becomes `?`, since a dropped call must not read back as canonical. */
  keep(isKept: (call: number) => boolean): void {
    const { positions, probabilities, inferred, count } = this;
    const width = this.codes.length;
    let kept = 0;
    for (let call = 0; call < count; call++) {
      if (!isKept(call)) continue;
      positions[kept] = positions[call];
      inferred[kept] = inferred[call];
      for (let column = 0; column < width; column++)
        probabilities[kept * width + column] = probabilities[call * width + column];
      kept++;
    }
    this.count = kept;
    this.mode = '?';
    this.dropUnusedCodes();
  }

  /** Adds and removes columns. No call has a code that is added. */
  setCodes(codes: readonly Code[]): void {
    const { count, codes: old } = this;
    const source = codes.length > old.length ? this.probabilities.slice(0, count * old.length) : this.probabilities;
    const target = withRoom(this.probabilities, count * codes.length);
    const columns = codes.map((code) => old.indexOf(code));
    for (let call = 0, at = 0; call < count; call++) {
      for (let column = 0; column < columns.length; column++) {
        target[at++] = columns[column] < 0 ? ABSENT : source[call * old.length + columns[column]];
      }
    }
    this.codes = codes;
    this.probabilities = target;
  }

  dropUnusedCodes(): void {
    const { probabilities, codes, count } = this;
    const used = codes.filter((_, column) => {
      for (let call = 0; call < count; call++) if (probabilities[call * codes.length + column] !== ABSENT) return true;
      return false;
    });
    if (used.length < codes.length) this.setCodes(used);
  }
}

export function hasCalls({ count }: CallGroup): boolean {
  return count > 0;
}
