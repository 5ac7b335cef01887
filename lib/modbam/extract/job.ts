// A thread's share of modbam-extract: it writes a row for each call of each read, or for each code of each call.
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import { formatF32 } from '../../formats/text/numbers.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { transferableCopy } from '../../io/buffers.js';
import type { Reporter } from '../../io/reporter.js';
import type { Motif } from '../../motif/reference-motif.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { nameAt } from '../../table/packed-names.js';
import { softClips } from '../calls/alignment.js';
import { ABSENT, type CallGroup } from '../calls/call-group.js';
import { Caller, codeOfState, FAILED, type Thresholds } from '../calls/caller.js';
import { BASES, codeName } from '../calls/codes.js';
import { CallReader } from '../calls/read-calls.js';
import { entryOf } from '../maps.js';
import { SiteMarker } from '../reads/site-choice.js';
import { alignedSpan, CallFilter, type CallSelection } from './call-filter.js';
import { Kmers } from './kmers.js';

export interface ExtractSettings extends CallSelection {
  /** With thresholds, a row is a call. Without them, it is one code's probability. */
  readonly thresholds?: Thresholds;
  readonly passOnly: boolean;
  readonly kmerSize: number;
  /** Adds the columns `alignment_start` and `alignment_end`. */
  readonly withSpan: boolean;
  /** If there are any, a last column lists those that each call is in. */
  readonly listedMotifs: readonly Motif[];
}

export function extractJob(settings: ExtractSettings, report: Reporter) {
  const extractor = new Extractor(settings, report);
  return (block: Uint8Array): Uint8Array => {
    for (const record of recordsIn(block, settings.file)) extractor.add(record);
    extractor.reader.reportCount();
    return transferableCopy(extractor.out.take());
  };
}

/** A place among one group's calls, with the parts of their rows that those calls share. */
interface GroupCursor {
  readonly group: CallGroup;
  readonly places: Int32Array;
  readonly strand: number;
  readonly middle: Buffer;
  /**
   * The ends of rows. An index has a bit each for whether the call fails, is inferred and is within the alignment, and
   * then one for each listed motif.
   */
  readonly endings: (Buffer | undefined)[];
  readonly verdicts?: { readonly states: Int16Array; readonly confidences: Float32Array; readonly passing: Int16Array };
  /** The index of the next call, in the order of SEQ. */
  next: number;
}

class Extractor {
  readonly out = new TextBuffer();
  readonly reader: CallReader;
  private readonly likeliest = new Caller();
  private readonly numbers = new Map<number, Buffer>();
  private readonly caller: Caller | undefined;
  private readonly filter: CallFilter;
  private readonly motifMarkers: readonly SiteMarker[];
  private readonly kmers: Kmers;

  constructor(
    private readonly settings: ExtractSettings,
    report: Reporter,
  ) {
    this.caller = settings.thresholds && new Caller(settings.thresholds, report);
    this.reader = new CallReader(settings, report);
    this.filter = new CallFilter(settings);
    const { contigs, reference, mask } = settings.sites;
    this.motifMarkers = settings.listedMotifs.map(
      (motif) => new SiteMarker({ contigs, reference, mask, motifs: [motif] }),
    );
    this.kmers = new Kmers(settings.kmerSize, this.filter.marker.fasta);
  }

  add(record: BamRecord): void {
    const groups = this.reader.read(record) ?? [];
    const { filter, motifMarkers } = this;
    const { passOnly, withSpan, sites } = this.settings;
    const chrom = record.isMapped ? nameAt(sites.contigs, record.contig) : '.';
    const name = Buffer.from(`${record.name}\t`);
    const lengths = [...softClips(record), ...(withSpan ? alignedSpan(record) : []), record.length].join('\t');
    filter.load(record);
    const cursors = groups.map((group) => this.cursorOf(record, group, chrom, lengths));
    const step = record.isReverse ? -1 : 1;

    for (let cursor = nextCursor(cursors, step); cursor; cursor.next += step, cursor = nextCursor(cursors, step)) {
      const { group, next: call, places, verdicts } = cursor;
      const fails = verdicts?.passing[call] === FAILED;
      if ((passOnly && fails) || !filter.allows(record, group, call, places[call])) continue;
      const isWithin = filter.isWithinAlignment(group.positions[call]);
      let inMotifs = 0;
      for (let motif = 0; motif < motifMarkers.length; motif++)
        if (motifMarkers[motif].allows(record.contig, places[call], cursor.strand)) inMotifs += 2 ** motif;
      const kind = Number(fails) + 2 * group.inferred[call] + 4 * Number(isWithin) + 8 * inMotifs;
      cursor.endings[kind] ??= this.endingOf(record, group, [fails, group.inferred[call] === 1, isWithin], inMotifs);
      this.writeRows(record, name, chrom, cursor, cursor.endings[kind]);
    }
  }

  private writeRows(
    record: BamRecord,
    name: Buffer,
    chrom: string,
    { group, next: call, places, middle, verdicts }: GroupCursor,
    ending: Buffer,
  ): void {
    const { out, kmers } = this;
    const { codes, probabilities } = group;
    const position = group.positions[call];
    const quality = record.bytes[record.qualitiesAt + (record.isReverse ? record.length - 1 - position : position)];
    for (let column = 0; column < (verdicts ? 1 : codes.length); column++) {
      const probability = verdicts ? verdicts.confidences[call] : probabilities[call * codes.length + column];
      if (probability === ABSENT) continue;
      out.bytes(name).number(position).tab().number(places[call]).bytes(middle).bytes(this.formatted(probability));
      out
        .text(codeName(verdicts ? codeOfState(group, verdicts.states[call]) : codes[column]))
        .tab()
        .number(quality)
        .tab();
      kmers.writeReference(out, chrom, places[call]);
      kmers.writeRead(out.tab(), record, position, group.strand);
      out.bytes(ending);
    }
  }

  private cursorOf(record: BamRecord, group: CallGroup, chrom: string, lengths: string): GroupCursor {
    const { count } = group;
    const strand = group.referenceStrand(record.isReverse);
    const onReference = record.isMapped
      ? `${STRAND_SYMBOLS[Number(record.isReverse)]}\t${STRAND_SYMBOLS[strand]}`
      : '.\t.';
    return {
      group,
      strand,
      places: this.filter.alignment.place(group).slice(0, count),
      middle: Buffer.from(`\t${chrom}\t${STRAND_SYMBOLS[group.strand]}\t${onReference}\t${lengths}\t`),
      endings: [],
      verdicts: this.caller && {
        states: this.likeliest.call(group).slice(0, count),
        confidences: this.likeliest.confidences.slice(0, count),
        passing: this.caller.call(group).slice(0, count),
      },
      next: record.isReverse ? count - 1 : 0,
    };
  }

  private endingOf(
    { flag }: BamRecord,
    { base, modifiedBase }: CallGroup,
    facts: readonly boolean[],
    inMotifs: number,
  ): Buffer {
    const { listedMotifs } = this.settings;
    const matches = listedMotifs.filter((_, motif) => Math.floor(inMotifs / 2 ** motif) % 2 === 1);
    const motifs = matches.map(({ sequence, offset }) => `${sequence},${offset}`).join(',') || '.';
    const cells = [BASES[base], BASES[modifiedBase], ...(this.caller ? facts : [facts[1]]), flag];
    return Buffer.from(`\t${[...cells, ...(listedMotifs.length > 0 ? [motifs] : [])].join('\t')}\n`);
  }

  /** The text is cached, since there are few different probabilities and finding the shortest digits is slow. */
  private formatted(probability: number): Buffer {
    const steps = probability * 1024;
    const key = (steps | 0) === steps ? steps | 0 : steps;
    return this.numbers.get(key) ?? entryOf(this.numbers, key, () => Buffer.from(`${formatF32(probability)}\t`));
  }
}

function nextCursor(cursors: readonly GroupCursor[], step: number): GroupCursor | undefined {
  let first: GroupCursor | undefined;
  for (const cursor of cursors) {
    if (cursor.next < 0 || cursor.next >= cursor.group.count) continue;
    if (!first || step * cursor.group.positions[cursor.next] < step * first.group.positions[first.next]) first = cursor;
  }
  return first;
}
