// Cuts sorted reads into stretches of the reference that can be worked on apart. Each comes with every read that
// reaches it, so a read that crosses a cut is in both stretches, and no counts have to be merged afterwards.
import type { Locus } from '../../formats/alignments/source.js';
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import { WHOLE_CONTIG } from '../../table/region.js';
import { isUsableAlignment } from '../calls/read-calls.js';
import { RECORDS } from '../losses.js';
import { HeldReads, type RecordList, type SpooledBlock, withSpooled } from './held-reads.js';
import { compacted, packRecords } from './packer.js';
import type { RecordBatches } from './record-batches.js';
import { type BedSites, touches } from './site-choice.js';

const TASK_BYTES = 6 << 20;
/** This many bases of the reference end a task, which limits its tallies and rows where coverage is thin. */
const TASK_SPAN = 1 << 18;
/** A segment counts for this many bases at least, so that a task of short contigs is done before its objects grow old. */
const LEAST_SPAN = 256;
/** Where coverage is deep, a segment takes this many times as many new bytes as it repeats. */
const NEW_TO_REPEATED = 3;

export interface Segment extends Locus {
  /** How many of its records, at the start, an earlier segment had too. */
  readonly repeated: number;
}

export interface SegmentTask {
  /**
   * Six numbers for each segment, as objects are slow to reach a thread: its `Segment`, and how many of the records in
   * `blocks` and of the `spooled` blocks are its own.
   */
  readonly segments: Float64Array;
  readonly blocks: readonly Uint8Array[];
  readonly spooled: readonly SpooledBlock[];
  readonly spool?: SpoolHandle;
}

export interface Cutting {
  readonly contigs: readonly string[];
  /** A read counts as reaching this many bases beyond each of its ends. */
  readonly margin: number;
  /** Segments are cut to lie inside this locus. */
  readonly locus?: Locus;
  /** Reads that touch none of these sites are left out. */
  readonly include?: BedSites;
  readonly allowNonPrimary?: boolean;
  readonly report: Reporter;
}

export function* segmentsIn(task: SegmentTask, file: string): Generator<[Segment, RecordList]> {
  const { segments, blocks, spooled } = task;
  const records = ([] as BamRecord[]).concat(...blocks.map((block) => recordsIn(block, file)));
  const spool = task.spool && Spool.adopt(task.spool);
  for (let at = 0, first = 0, firstBlock = 0; at < segments.length;) {
    const segment = { contig: segments[at++], start: segments[at++], end: segments[at++], repeated: segments[at++] };
    const own = records.slice(first, (first += segments[at++]));
    const ownBlocks = spooled.slice(firstBlock, (firstBlock += segments[at++]));
    yield [segment, spool ? withSpooled(spool, ownBlocks, own, file) : own];
  }
}

export function widened({ contig, start, end }: Locus, margin: number): Locus {
  return { contig, start: Math.max(0, start - margin), end: end + margin };
}

export async function* cutSegments(batches: RecordBatches, cutting: Cutting): AsyncGenerator<SegmentTask> {
  const cutter = new Cutter(cutting);
  for await (const records of batches) {
    for (const record of compacted(records.filter((each) => cutter.wants(each)))) {
      cutter.add(record);
      if (cutter.ready.length > 0) yield* cutter.tasks();
    }
  }
  cutter.finish();
  cutting.report.saw(RECORDS, cutter.seen);
  yield* cutter.tasks();
}

const emptyTask = () => ({
  segments: [] as number[],
  records: [] as BamRecord[],
  spooled: [] as SpooledBlock[],
  bytes: 0,
  span: 0,
});

class Cutter {
  readonly ready: ReturnType<typeof emptyTask>[] = [];
  /** The number of records that the user did not leave out. */
  seen = 0;
  private task = emptyTask();
  private previous: BamRecord | undefined;
  /** The reads of the open segment. A read reaches as far as its end plus the margin. */
  private readonly held = new HeldReads();
  private open = { contig: -1, start: 0, reach: 0, repeatedBytes: 0, newBytes: 0 };

  constructor(private readonly cutting: Cutting) {}

  /** This also checks the order of the records, so it must see every one. */
  wants(record: BamRecord): boolean {
    const { include, allowNonPrimary, report } = this.cutting;
    if (record.isMapped) this.checkOrder(record);
    if (include && !touches(include, this.extentOf(record))) return false;
    this.seen++;
    return isUsableAlignment(record, report, allowNonPrimary);
  }

  add(record: BamRecord): void {
    const { contig, start, end: reach } = this.extentOf(record);
    const { open } = this;
    if (contig !== open.contig || start >= open.reach) {
      this.advanceTo(open.reach);
      open.contig = contig;
      open.start = start;
      open.reach = reach;
    } else if (
      start - open.start >= TASK_SPAN ||
      open.newBytes >= Math.max(TASK_BYTES, NEW_TO_REPEATED * open.repeatedBytes)
    ) {
      this.advanceTo(start);
    }
    this.held.add(record, reach);
    open.reach = Math.max(open.reach, reach);
    open.newBytes += record.to - record.from;
  }

  finish(): void {
    this.advanceTo(this.open.reach);
    if (this.task.segments.length > 0) this.ready.push(this.task);
  }

  *tasks(): Generator<SegmentTask> {
    for (const { segments, records, spooled } of this.ready.splice(0)) {
      const spool = spooled.length > 0 ? this.held.spoolHandle() : undefined;
      yield { segments: new Float64Array(segments), blocks: packRecords(records), spooled, spool };
    }
  }

  private extentOf(record: BamRecord): Locus {
    return widened({ contig: record.contig, start: record.position, end: record.end() }, this.cutting.margin);
  }

  private advanceTo(position: number): void {
    const { open } = this;
    while (open.start < position) {
      // The last piece may be longer than the others, to avoid a tiny segment that would repeat all its reads.
      const end = position - open.start < 1.5 * TASK_SPAN ? position : open.start + TASK_SPAN;
      this.emit(end);
      this.held.dropEndingBy(end);
      open.repeatedBytes = this.held.bytes;
      open.newBytes = 0;
      open.start = end;
    }
  }

  private emit(until: number): void {
    const { open, task, held } = this;
    const bounds = this.cutting.locus ?? WHOLE_CONTIG;
    const start = Math.max(open.start, bounds.start);
    const end = Math.min(until, bounds.end);
    if (start >= end) return;
    task.segments.push(open.contig, start, end, held.repeats, held.reads.length, held.blocks.length);
    for (const { record } of held.reads) task.records.push(record);
    for (const { offset, size } of held.blocks) task.spooled.push({ offset, size });
    held.markAsRepeats();
    task.bytes += open.repeatedBytes + open.newBytes;
    task.span += Math.max(LEAST_SPAN, end - start);
    if (task.bytes >= TASK_BYTES || task.span >= TASK_SPAN) {
      this.ready.push(task);
      this.task = emptyTask();
    }
  }

  private checkOrder(record: BamRecord): void {
    const { previous = record } = this;
    if (comparePlaces(record, previous) < 0) {
      const placeOf = ({ contig, position }: BamRecord): string => `${this.cutting.contigs[contig]}:${position}`;
      const problem = `is not sorted by position: read ${record.name} at ${placeOf(record)} follows one at ${placeOf(previous)}`;
      throw new InputError(`${problem}; sort it with samtools sort`, { file: record.file });
    }
    this.previous = record;
  }
}

/** Orders records by contig and position. Those with no contig come last. */
export function comparePlaces(a: BamRecord, b: BamRecord): number {
  return (a.contig >>> 0) - (b.contig >>> 0) || a.position - b.position;
}
