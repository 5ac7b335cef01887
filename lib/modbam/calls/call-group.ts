// The form in which every modbam tool holds a read's calls, once its tags have been decoded.
import { withRoom } from '../../io/buffers.js';
import { PLUS } from '../../table/batch.js';
import { type Code, complement } from './codes.js';

/** With `?`, a base that the MM tag does not list has no call. With the others, it is inferred to be canonical. */
export type Mode = '?' | '.' | '';

/** This stands in place of the probability of a code that a call does not have. */
export const ABSENT = -1;

/** One read's calls on one strand of one base, by position along the read as it was sequenced. */
export class CallGroup {
  /** The codes that have a column in `probabilities`, in ascending order. */
  codes: readonly Code[] = [];
  mode: Mode = '?';
  count = 0;
  positions = new Int32Array(0);
  /** The probabilities have a row for each call, and a column for each code. */
  probabilities = new Float32Array(0);
  /** This is 1 for a call that the MM tag implies and does not list. */
  inferred = new Uint8Array(0);
  /** The base that carries the modification, which on the minus strand is opposite the read's. */
  readonly modifiedBase: number;

  constructor(
    /** The strand is as in the MM tag, where minus is the strand opposite the read. */
    readonly strand: number,
    /**
     * The read's base. It is `NOT_A_BASE` for the calls of an `N` entry that land on a letter other than A, C, G or T.
     */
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

  /** Drops the calls that fail the test. The mode becomes `?`, since a dropped call must not read back as canonical. */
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

  /** Adds and removes columns. A column that is added is `ABSENT` for every call. */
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
