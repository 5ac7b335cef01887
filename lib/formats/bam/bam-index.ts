// BAI and CSI, as in section 5 of the SAM specification and in CSIv1.
import { collect } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { openInput } from '../../io/input.js';
import type { Locus } from '../alignments.js';
import { MIN_SHIFT, TBI_DEPTH } from '../tabix/binning.js';

/** Virtual offsets of records, ascending. What is sought lies between the first and the last. */
export type SeekPoints = readonly bigint[];

interface Bin {
  readonly start: number;
  readonly end: number;
  /** No record before this offset reaches the bin. A BAI leaves this to its linear index. */
  readonly floor: bigint;
  /** From, to, from, to… */
  readonly chunks: readonly bigint[];
}

interface ContigBins {
  readonly bins: readonly Bin[];
  readonly linear: readonly bigint[];
}

const ascending = (offsets: readonly bigint[]): bigint[] => [...new Set(BigUint64Array.from(offsets).sort())];

export class BamIndex {
  private at = 4;
  private readonly isCsi: boolean;
  private readonly minShift: number = MIN_SHIFT;
  private readonly depth: number = TBI_DEPTH;
  /** Bins are parsed only for the contigs asked about, as there may be millions. */
  private readonly contigsAt: number[] = [];

  static async open(path: string, contigCount: number): Promise<BamIndex> {
    return new BamIndex(await collect((await openInput(path)).chunks), path, contigCount);
  }

  private constructor(
    private readonly bytes: Buffer,
    readonly path: string,
    contigCount: number,
  ) {
    const magic = bytes.toString('latin1', 0, 4);
    this.isCsi = magic === 'CSI\x01';
    if (!this.isCsi && magic !== 'BAI\x01') throw this.unusable('it is neither BAI nor CSI');
    if (this.isCsi) {
      this.minShift = this.count();
      this.depth = this.count();
      this.take(this.count());
      if (this.minShift > 32 || this.depth > 10) throw this.unusable('its bins are too large');
    }
    if (this.count() !== contigCount) throw this.unusable("its contigs are not the BAM's");
    while (this.contigsAt.length < contigCount) {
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

  /** For the records that overlap `locus`, or else for all that have a position. */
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
