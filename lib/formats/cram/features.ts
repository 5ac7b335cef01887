// A mapped read is stored as its differences from the reference, as in section 10.6 of the CRAM specification.
import { quote } from '../../io/errors.js';
import {
  CONSUMES_READ,
  CONSUMES_REFERENCE,
  DELETION,
  HARD_CLIP,
  INSERTION,
  MATCH,
  PADDING,
  SKIP,
  SOFT_CLIP,
} from '../bam/record.js';
import type { SliceReference } from './reference.js';
import type { DataSeries } from './series.js';

/** What samtools gives the other bases of a read that has qualities for only some. */
const UNSTORED_QUALITY = 30;
const LONGEST_OPERATION = 2 ** 28 - 1;
/** The row of the substitution matrix for each letter. Any but A, C, G and T has the last. */
const MATRIX_ROWS = Uint8Array.from({ length: 256 }, (_, byte) => ('ACGT'.indexOf(String.fromCharCode(byte)) + 5) % 5);

/** Rebuilds one read's CIGAR, bases and qualities. */
export class MappedRead {
  readonly cigar: number[] = [];
  readonly bases: Uint8Array;
  qualities: Uint8Array | undefined;
  /** How far the read has come along the reference, and along itself. */
  end: number;
  private offset = 0;

  /** `reference` is undefined for a read whose SEQ is `*`. */
  constructor(
    private readonly series: DataSeries,
    private readonly reference: SliceReference | undefined,
    private readonly contig: number,
    position: number,
    length: number,
  ) {
    this.bases = Buffer.allocUnsafe(length);
    this.end = position;
    for (let left = series.number('FN'), at = -1; left > 0; left--) {
      const code = String.fromCharCode(series.number('FC'));
      at += series.number('FP');
      if (code === 'Q') this.setQualities(at, [series.number('QS')]);
      else if (code === 'q') this.setQualities(at, series.array('QQ'));
      else this.addFeature(code, at);
    }
    this.matchUpTo(length);
  }

  private addFeature(code: string, at: number): void {
    const { series } = this;
    this.matchUpTo(at);
    if (code === 'X') this.substitute(series.number('BS'));
    else if (code === 'D') this.addOperation(DELETION, series.number('DL'));
    else if (code === 'i') this.addBases(INSERTION, [series.number('BA')]);
    else if (code === 'I') this.addBases(INSERTION, series.array('IN'));
    else if (code === 'S') this.addBases(SOFT_CLIP, series.array('SC'));
    else if (code === 'b') this.addBases(MATCH, series.array('BB'));
    else if (code === 'N') this.addOperation(SKIP, series.number('RS'));
    else if (code === 'H') this.addOperation(HARD_CLIP, series.number('HC'));
    else if (code === 'P') this.addOperation(PADDING, series.number('PD'));
    else if (code === 'B') {
      this.addBases(MATCH, [series.number('BA')]);
      this.setQualities(at, [series.number('QS')]);
    } else throw new Error(`a read has the unknown feature ${quote(code)}`);
  }

  private matchUpTo(offset: number): void {
    const count = offset - this.offset;
    this.checkRoom(this.offset, count);
    if (count > 0) this.reference?.copy(this.contig, this.end, count, this.bases, this.offset);
    this.addOperation(MATCH, count);
  }

  private substitute(choice: number): void {
    const { bases, offset } = this;
    if (!(choice >= 0 && choice < 4)) throw new Error('a read has an unknown substitution');
    this.matchUpTo(offset + 1);
    bases[offset] = this.series.scheme.substitutionMatrix[MATRIX_ROWS[bases[offset]]][choice].charCodeAt(0);
  }

  private addBases(kind: number, bases: ArrayLike<number>): void {
    this.checkRoom(this.offset, bases.length);
    this.bases.set(bases, this.offset);
    this.addOperation(kind, bases.length);
  }

  private setQualities(at: number, qualities: ArrayLike<number>): void {
    this.checkRoom(at, qualities.length);
    (this.qualities ??= new Uint8Array(this.bases.length).fill(UNSTORED_QUALITY)).set(qualities, at);
  }

  private addOperation(kind: number, length: number): void {
    if (length === 0) return;
    const { cigar } = this;
    const before = cigar.length > 0 && cigar[cigar.length - 1] % 16 === kind ? (cigar.pop() ?? 0) >>> 4 : 0;
    if (length < 0 || before + length > LONGEST_OPERATION)
      throw new Error('a CIGAR operation has an impossible length');
    cigar.push((before + length) * 16 + kind);
    if ((CONSUMES_READ >> kind) & 1) this.offset += length;
    if ((CONSUMES_REFERENCE >> kind) & 1) this.end += length;
  }

  private checkRoom(at: number, count: number): void {
    if (at < 0 || count < 0 || at + count > this.bases.length) throw new Error("a read's features do not fit in it");
  }
}
