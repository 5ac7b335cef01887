// Reads BAI, TBI and CSI, as in section 5 of the SAM specification, the tabix specification and CSIv1.
import { collect } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { openInput } from '../../io/read/input.js';
import type { Locus } from '../alignments/source.js';
import { MIN_SHIFT, TBI_DEPTH } from './binning.js';

/** Virtual offsets of records, ascending. What is sought lies between the first and the last. */
export type SeekPoints = readonly bigint[];

interface Bin {
  readonly start: number;
  readonly end: number;
  /** No record before this offset reaches the bin. A BAI or a TBI leaves this to its linear index. */
  readonly floor: bigint;
  /** The virtual offsets at which each chunk starts and ends, in pairs. */
  readonly chunks: readonly bigint[];
}

interface ContigBins {
  readonly bins: readonly Bin[];
  readonly linear: readonly bigint[];
}

/** The format, the three columns, the comment letter and the lines to skip. */
const TABIX_LAYOUT_SIZE = 24;

/** How a text file was indexed. Columns are counted from 1. */
export interface IndexedLayout {
  readonly startColumn: number;
  /** 0, or the same as the start's, if each row was taken for one base. */
  readonly endColumn: number;
  /** Lines at the top that were passed over. */
  readonly skippedLines: number;
}

const ascending = (offsets: readonly bigint[]): bigint[] => [...new Set(BigUint64Array.from(offsets).sort())];

export class BinIndex {
  /** The contigs of a text file. An index of a BAM leaves them to its header. */
  readonly names: readonly string[] | undefined;
  layout: IndexedLayout | undefined;
  readonly contigCount: number;
  private at = 4;
  private readonly isCsi: boolean;
  private readonly minShift: number = MIN_SHIFT;
  private readonly depth: number = TBI_DEPTH;
  /** Bins are parsed only for the contigs asked about, as there may be millions. */
  private readonly contigsAt: number[] = [];

  static async open(path: string): Promise<BinIndex> {
    return new BinIndex(await collect((await openInput(path)).chunks), path);
  }

  private constructor(
    private readonly bytes: Buffer,
    readonly path: string,
  ) {
    const magic = bytes.toString('latin1', 0, 4);
    this.isCsi = magic === 'CSI\x01';
    if (!this.isCsi && magic !== 'BAI\x01' && magic !== 'TBI\x01') throw this.unusable('it is not BAI, TBI or CSI');
    if (this.isCsi) {
      this.minShift = this.count();
      this.depth = this.count();
      if (this.minShift > 32 || this.depth > 10) throw this.unusable('its bins are too large');
      const extraEnd = this.count() + this.at;
      if (extraEnd > this.at + TABIX_LAYOUT_SIZE) this.names = this.readNames();
      this.at = extraEnd;
    }
    this.contigCount = this.count();
    if (magic === 'TBI\x01') this.names = this.readNames();
    if (this.names && this.names.length > this.contigCount) throw this.unusable('it has more names than contigs');
    while (this.contigsAt.length < this.contigCount) {
      this.contigsAt.push(this.at);
      for (let bins = this.count(); bins > 0; bins--) {
        this.take(this.isCsi ? 12 : 4);
        this.take(16 * this.count());
      }
      if (!this.isCsi) this.take(8 * this.count());
    }
  }

  hasRecords(contig: number): boolean {
    return this.bytes.readUInt32LE(this.contigsAt[contig]) > 0;
  }

  /** Where the last record ends. Undefined if there is none. */
  endOfRecords(): bigint | undefined {
    const last = this.contigsAt.findLast((_, contig) => this.hasRecords(contig));
    return last === undefined ? undefined : ascending(this.contig(last).bins.flatMap(({ chunks }) => chunks)).at(-1);
  }

  /** Where to read the records that overlap `locus`, or else all that have a position. */
  seekPoints(locus?: Locus): SeekPoints {
    if (!locus) return ascending(this.contigsAt.flatMap((at) => this.contig(at).bins.flatMap(({ chunks }) => chunks)));
    const { bins, linear } = this.contig(this.contigsAt[locus.contig]);
    const floors = bins.filter(({ start }) => start <= locus.start).map(({ floor }) => floor);
    const floor =
      ascending([...floors, linear.at(Math.min(locus.start >>> MIN_SHIFT, linear.length - 1)) ?? 0n]).at(-1) ?? 0n;
    const beyond = ascending(
      bins.filter(({ start }) => start >= locus.end).flatMap(({ chunks }) => chunks.slice(0, 1)),
    ).at(0);
    const offsets = bins
      .filter(({ start, end }) => start < locus.end && end > locus.start)
      .flatMap(({ chunks }) => chunks);
    return ascending(
      offsets.map((at) => (at < floor ? floor : at)).map((at) => (beyond !== undefined && at > beyond ? beyond : at)),
    );
  }

  private contig(at: number): ContigBins {
    this.at = at;
    const bins: Bin[] = [];
    for (let left = this.count(); left > 0; left--) {
      let index = this.count();
      const [floor] = this.isCsi ? this.offsets(1) : [0n];
      const chunks = this.offsets(2 * this.count());
      let level = 0;
      for (; index >= 8 ** level; level++) index -= 8 ** level;
      const size = 2 ** this.minShift * 8 ** (this.depth - level);
      // The bin past the last real one holds counts.
      if (level <= this.depth) bins.push({ start: index * size, end: (index + 1) * size, floor, chunks });
    }
    return { bins, linear: this.isCsi ? [] : this.offsets(this.count()) };
  }

  private readNames(): string[] {
    const [, , startColumn, endColumn, , skippedLines] = Array.from({ length: TABIX_LAYOUT_SIZE / 4 }, () =>
      this.count(),
    );
    this.layout = { startColumn, endColumn, skippedLines };
    return this.bytes.toString('utf8', this.take(this.count()), this.at).split('\0').slice(0, -1);
  }

  private offsets(count: number): bigint[] {
    const offsets: bigint[] = [];
    for (let at = this.take(8 * count); at < this.at; at += 8) offsets.push(this.bytes.readBigUInt64LE(at));
    return offsets;
  }

  private count(): number {
    return this.bytes.readUInt32LE(this.take(4));
  }

  private take(size: number): number {
    if (this.at + size > this.bytes.length) throw this.unusable('it is cut off');
    this.at += size;
    return this.at - size;
  }

  private unusable(why: string): InputError {
    return unusableIndex(why, this.path);
  }
}

export function unusableIndex(why: string, file: string): InputError {
  return new InputError(`is not a usable index (${why}); remove it or make it again`, { file });
}
