// CRAM stores reads as differences from a reference, so the wrong one would give wrong bases in silence.
import type { Hash } from 'node:crypto';
import { InputError, quote, UsageError } from '../../io/errors.js';
import type { Locus, OpenOptions } from '../alignments/source.js';
import { type AlignmentHeader, headerLines } from '../bam/header.js';

const PIECE_SIZE = 1 << 22;
/** How much is read at a time for a slice that has several contigs, and so does not say what it needs. */
const WINDOW_SIZE = 1 << 12;
const UNKNOWN_BASE = 'N'.charCodeAt(0);

function inUpperCase(bases: Uint8Array): Uint8Array {
  for (let at = 0; at < bases.length; at++) if (bases[at] >= 0x61 && bases[at] <= 0x7a) bases[at] -= 0x20;
  return bases;
}

/** The FASTA of `--ref`, held to the checksums in a CRAM file. */
export class CramReference {
  /** The checksum that the header gives for each contig. */
  private readonly checksums: readonly (string | undefined)[];
  private readonly checked = new Set<number>();

  constructor(
    readonly file: string,
    readonly header: AlignmentHeader,
    private readonly options: OpenOptions,
    private readonly newMd5: () => Hash,
  ) {
    this.checksums = headerLines(header.text, 'SQ').map((fields) => fields.get('M5')?.toLowerCase());
  }

  /** This holds for reads that do not need the FASTA too, since motifs are sought in it. */
  check(contig: number): void {
    if (this.checked.has(contig)) return;
    this.checked.add(contig);
    const { reference: fasta } = this.options;
    const [chrom, expected] = [this.header.contigs[contig], this.checksums[contig]];
    if (!expected || !fasta?.index.has(chrom)) return;
    const hash = this.newMd5();
    for (let start = 0; start < fasta.lengthOf(chrom); start += PIECE_SIZE)
      hash.update(inUpperCase(fasta.read(chrom, start, start + PIECE_SIZE)));
    if (hash.digest('hex') !== expected) throw this.mismatch(contig);
  }

  /** The bases in upper case, cut to the contig's end. `md5` is a slice's checksum of them. */
  read({ contig, start, end }: Locus, md5?: string): Uint8Array {
    const { reference: fasta, report } = this.options;
    if (!fasta) throw new UsageError(`${this.file} is CRAM, which needs its reference; give --ref FASTA`);
    const bases = inUpperCase(fasta.read(this.header.contigs[contig], start, end));
    if (md5 && this.md5Of(bases) !== md5) throw this.mismatch(contig);
    if (!md5 && !this.checksums[contig])
      report.warn(`${this.file}: has reads with no checksum of their reference; make sure that it is ${fasta.file}`);
    return bases;
  }

  md5Of(bases: Uint8Array): string {
    return this.newMd5().update(bases).digest('hex');
  }

  private mismatch(contig: number): InputError {
    const problem = `its ${quote(this.header.contigs[contig])} is not the sequence that ${this.file} was written with`;
    return new InputError(`${problem}; give that reference`, { file: this.options.reference?.file ?? this.file });
  }
}

/** What a slice's header says of its reference. The contig is negative if there is none, or several. */
export interface SliceSpan extends Locus {
  readonly md5: string | undefined;
  readonly embedded: Uint8Array | undefined;
}

/** The bases that one slice's reads are stored against: its own if it embeds any, or else the FASTA's. */
export class SliceReference {
  private held: { readonly contig: number; readonly start: number; readonly bases: Uint8Array } | undefined;

  constructor(
    private readonly whole: CramReference,
    private readonly span: SliceSpan,
  ) {
    const { contig, start, end, md5, embedded } = span;
    if (!embedded) return;
    if (contig < 0) throw new Error('a slice of several contigs embeds a reference');
    const stored = embedded.subarray(0, end - start);
    const bases = inUpperCase(Uint8Array.from(stored));
    // The specification takes the checksum in upper case, and htslib takes it as stored.
    if (md5 && ![bases, stored].some((form) => whole.md5Of(form) === md5))
      throw new Error('an embedded reference does not match its checksum');
    // samtools 1.16 embeds stray bytes for embed_ref=2 with several slices to a container, and reads them back as bases.
    if (!bases.subarray(0, whole.header.lengths[contig] - start).every((byte) => byte > 0x20 && byte < 0x7f))
      throw new InputError('its embedded reference is not a sequence; write it again with another samtools', {
        file: whole.file,
      });
    this.held = { contig, start, bases };
  }

  /** Copies `count` bases from `start` on. Those past the contig's end are N. */
  copy(contig: number, start: number, count: number, target: Uint8Array, at: number): void {
    if (contig < 0 || start < 0) throw new Error('a mapped read has no place on the reference');
    const inside = Math.max(0, Math.min(count, this.whole.header.lengths[contig] - start));
    if (inside < count) target.fill(UNKNOWN_BASE, at + inside, at + count);
    if (inside === 0) return;
    const { bases, start: origin } = this.holding(contig, start, start + inside);
    for (let from = start - origin, to = at; to < at + inside;) target[to++] = bases[from++];
  }

  /** The FASTA is read only once a read needs it, as a file written without a reference never does. */
  private holding(contig: number, start: number, end: number): NonNullable<SliceReference['held']> {
    const { span, whole } = this;
    if (!this.held && span.contig >= 0) this.held = { contig, start: span.start, bases: whole.read(span, span.md5) };
    const { held } = this;
    if (held?.contig === contig && start >= held.start && end <= held.start + held.bases.length) return held;
    if (span.embedded) throw new Error('a read lies outside the reference that its slice embeds');
    return (this.held = { contig, start, bases: whole.read({ contig, start, end: end + WINDOW_SIZE }) });
  }
}
