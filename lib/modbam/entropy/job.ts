// A thread's share of modbam-entropy: it finds each read's pattern of calls, and scores the windows of a segment.
import type { Reporter } from '../../io/reporter.js';
import type { Thresholds } from '../calls/caller.js';
import { BASES } from '../calls/codes.js';
import { CallReader } from '../calls/read-calls.js';
import { FAILED_CALL, SiteStates } from '../calls/site-states.js';
import { lostRecords } from '../losses.js';
import { addTo } from '../maps.js';
import type { RecordList } from '../reads/held-reads.js';
import { type Segment, segmentsIn, type SegmentTask } from '../reads/segments.js';
import { type SiteChoice, SiteMarker } from '../reads/site-choice.js';
import { entropyOf, UNKNOWN } from './patterns.js';
import { type StrandWindows, type WindowShape, windowsIn } from './windows.js';

export interface EntropySettings extends WindowShape {
  readonly file: string;
  readonly sites: SiteChoice;
  readonly thresholds: Thresholds;
  readonly minCoverage: number;
  readonly maxUnknown: number;
}

/** A window that has an entropy is a row of these numbers. */
export const [CONTIG, LOW, HIGH, STRAND, ENTROPY, READS, WINDOW_WIDTH] = [0, 1, 2, 3, 4, 5, 6];

const DUPLEX_RECORDS = lostRecords(
  'records with calls on both strands',
  'entropy needs reads of one strand, so give simplex reads or choose another base',
);

/** `states` has a character for the read's state at each site of its strand, starting with site number `first`. */
interface ReadPattern {
  readonly start: number;
  readonly end: number;
  readonly first: number;
  readonly states: string;
}

export function entropyJob(settings: EntropySettings, report: Reporter) {
  const marker = new SiteMarker(settings.sites);
  const reader = new CallReader({ transforms: {} }, report);
  const motifBases = marker.motifs.map(({ sequence, offset }) => BASES.indexOf(sequence[offset]));
  const states = new SiteStates(settings.thresholds, report);
  const { positions } = settings;

  function readPatterns(segment: Segment, records: RecordList, strands: readonly StrandWindows[]): ReadPattern[][] {
    const patterns = strands.map((): ReadPattern[] => []);
    const firsts = strands.map(() => 0);
    records.forEach((record, index) => {
      const isRepeat = index < segment.repeated;
      const groups =
        reader.read(record, isRepeat)?.filter(({ modifiedBase }) => motifBases.includes(modifiedBase)) ?? [];
      if (groups.length === 0) return;
      if (groups.some(({ strand }) => strand !== groups[0].strand)) {
        if (!isRepeat) report.skip(DUPLEX_RECORDS);
        return;
      }
      const strand = groups[0].referenceStrand(record.isReverse);
      const list = settings.combineStrands ? 0 : strand;
      const { sites } = strands[list];
      const [start, end] = [record.position, record.end()];
      states.load(record, groups, segment.start, segment.end + 2 * settings.size);
      while (firsts[list] < sites.length && sites[firsts[list]].position < start) firsts[list]++;
      let text = '';
      for (let site = firsts[list]; site < sites.length && sites[site].position <= end; site++) {
        const state = states.stateAt(
          record.isReverse ? sites[site].partner : sites[site].position,
          strand,
          sites[site].base,
        );
        text += state <= FAILED_CALL ? UNKNOWN : String.fromCharCode(0x40 + state);
      }
      patterns[list].push({ start, end, first: firsts[list], states: text });
    });
    return patterns;
  }

  function* scoreWindows(
    contig: number,
    { strand, windows }: StrandWindows,
    reads: readonly ReadPattern[],
  ): Generator<number[]> {
    let near: ReadPattern[] = [];
    let next = 0;
    for (const { first, low, high } of windows) {
      near = near.filter(({ end }) => end >= low);
      while (next < reads.length && reads[next].start <= low) near.push(reads[next++]);
      const patterns = new Map<string, number>();
      let count = 0;
      for (const read of near) {
        if (read.start > low || read.end < high) continue;
        const pattern = read.states.slice(first - read.first, first - read.first + positions);
        if (pattern.includes(UNKNOWN) && pattern.split(UNKNOWN).length - 1 > settings.maxUnknown) continue;
        addTo(patterns, pattern);
        count++;
      }
      const entropy = entropyOf(patterns, positions, settings.minCoverage);
      if (entropy !== undefined) yield [contig, low, high, strand, entropy, count];
    }
  }

  return (task: SegmentTask): Float64Array => {
    const rows = [...segmentsIn(task, settings.file)].flatMap(([segment, records]) => {
      const strands = windowsIn(marker, segment, settings);
      const patterns = readPatterns(segment, records, strands);
      return strands
        .flatMap((windows, list) => [...scoreWindows(segment.contig, windows, patterns[list])])
        .sort((a, b) => a[LOW] - b[LOW] || a[STRAND] - b[STRAND]);
    });
    reader.reportCount();
    return Float64Array.from(rows.flat());
  };
}
