// Opens a BAM, SAM or CRAM file for the modbam tools, checks it against the reference, and reads all or a region of it.
import { openAlignments } from '../../formats/alignments/open.js';
import type { AlignmentIndex, Alignments, Locus } from '../../formats/alignments/source.js';
import type { AlignmentHeader } from '../../formats/bam/header.js';
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import type { Fasta } from '../../formats/fasta/fasta.js';
import type { Chunks } from '../../io/chunks.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { fileSize } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { noSharedContig } from '../../table/clip.js';
import { type Region, WHOLE_CONTIG } from '../../table/region.js';
import type { WorkerPool } from '../threads/pool.js';
import type { RecordBatches } from './record-batches.js';

export interface ReadsOptions {
  readonly pool: WorkerPool;
  readonly reference?: Fasta;
  readonly ignoreIndex?: boolean;
  readonly report: Reporter;
}

/** A file of reads. */
export class Reads {
  readonly name: string;
  readonly header: AlignmentHeader;
  private opened: Promise<AlignmentIndex | undefined> | undefined;

  static async open(path: string, options: ReadsOptions): Promise<Reads> {
    const { pool, reference, report } = options;
    pool.expectBytes(fileSize(path) ?? 0);
    const reads = new Reads(await openAlignments(path, { inflate: pool.inflate, reference, report }), options);
    if (reference) checkReference(reads, reference);
    return reads;
  }

  private constructor(
    private readonly source: Alignments,
    readonly options: ReadsOptions,
  ) {
    this.name = source.name;
    this.header = source.header;
  }

  index(): Promise<AlignmentIndex | undefined> {
    return (this.opened ??= this.options.ignoreIndex ? Promise.resolve(undefined) : this.source.openIndex());
  }

  locate(region: Region | undefined): Locus | undefined {
    if (!region) return undefined;
    const { contigs } = this.header;
    if (contigs.includes(region.text)) return { contig: contigs.indexOf(region.text), ...WHOLE_CONTIG };
    if (contigs.includes(region.chrom))
      return { contig: contigs.indexOf(region.chrom), start: region.start, end: region.end };
    throw new InputError(noSharedContig('the region', [region.chrom], contigs), { file: this.name });
  }

  describe({ contig, start, end }: Locus): string {
    const { contigs, lengths } = this.header;
    return `${contigs[contig]}:${start}-${end === WHOLE_CONTIG.end ? lengths[contig] : end}`;
  }

  /** Gives all records, or those that overlap `locus`. `again` says that another reading will follow this one. */
  async *records(locus?: Locus, again = false): RecordBatches {
    const index = locus && (await this.index());
    yield* this.recordsOf(index ? index.read(locus) : this.source.read(again), locus, index !== undefined);
  }

  async *recordsOf(blocks: Chunks, locus: Locus | undefined, isSorted: boolean): RecordBatches {
    for await (const block of blocks) {
      const records = recordsIn(block, this.name);
      yield locus ? records.filter((record) => overlaps(record, locus)) : records;
      const last = records[records.length - 1];
      if (
        locus &&
        isSorted &&
        (last.contig > locus.contig || (last.contig === locus.contig && last.position >= locus.end))
      )
        return;
    }
  }

  /** Fails now, and not hours later, if the index shows reads on a contig that the reference lacks. */
  async requireContigs(locus?: Locus): Promise<void> {
    const { reference } = this.options;
    const { contigs } = this.header;
    const isWanted = (contig: number): boolean => contig === (locus?.contig ?? contig);
    const absent = contigs.flatMap((chrom, contig) =>
      isWanted(contig) && reference?.index.has(chrom) === false ? [contig] : [],
    );
    const index = absent.length > 0 ? await this.index() : undefined;
    for (const contig of absent) if (index?.hasRecords(contig)) reference?.lengthOf(contigs[contig]);
  }
}

export function overlaps(record: BamRecord, { contig, start, end }: Locus): boolean {
  return record.contig === contig && record.position < end && (record.position >= start || record.end() > start);
}

function checkReference({ header: { contigs, lengths }, name }: Reads, { index, file }: Fasta): void {
  const mismatch = (problem: string): InputError =>
    new InputError(`${problem}; give the reference that the reads were aligned to`, { file });
  if (contigs.length > 0 && !contigs.some((chrom) => index.has(chrom))) {
    throw mismatch(`has ${listSome(index.keys(), 3)}, and ${name} has ${listSome(contigs, 3)}`);
  }
  contigs.forEach((chrom, contig) => {
    const length = index.get(chrom)?.length ?? lengths[contig];
    if (length !== lengths[contig])
      throw mismatch(`its ${quote(chrom)} has ${length} bases, and that of ${name} has ${lengths[contig]}`);
  });
}
