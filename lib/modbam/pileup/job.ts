import type { BamRecord } from '../../formats/bam/record.js';
import type { Reporter } from '../../io/reporter.js';
import { partnerShift } from '../../motif/reference-motif.js';
import type { Batch } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Thresholds } from '../caller.js';
import { segmentsIn, type SegmentTask, widened } from '../segments.js';
import { type SiteChoice, SiteMarker } from '../site-choice.js';
import type { Transforms } from '../transforms.js';
import { PileupCounter } from './counter.js';
import { type Layout, PileupText } from './layout.js';
import { partition } from './partition.js';
import { joinHaplotypes } from './phased.js';
import { ROW_WIDTH, RowMaker } from './rows.js';

/** Rows are turned into text a few positions at a time, while they are still in the cache. */
const POSITIONS_AT_ONCE = 1 << 12;

export interface PileupSettings {
  readonly file: string;
  readonly sites: SiteChoice;
  readonly transforms: Transforms;
  readonly thresholds: Thresholds;
  readonly combineMods: boolean;
  readonly combineStrands: boolean;
  readonly layout: Layout;
}

export interface PileupResult {
  /** Text, with the name of its file when there are several. */
  readonly pieces: readonly (readonly [string, Uint8Array])[];
  /** Rows of a phased pileup. */
  readonly batches: readonly Batch[];
}

/** How far a site's partner on the other strand can be. */
export function partnerMargin({ motifs = [] }: SiteChoice, combineStrands: boolean): number {
  return combineStrands ? Math.max(0, ...motifs.map((motif) => Math.abs(partnerShift(motif)))) : 0;
}

export function pileupJob(settings: PileupSettings, report: Reporter) {
  const { sites, layout } = settings;
  const marker = new SiteMarker(sites);
  const counter = new PileupCounter(settings, report);
  const builder = new BatchBuilder(ROW_WIDTH);
  const rowMaker = new RowMaker(counter.tally, builder, { ...settings, motifs: marker.motifs });
  const text = new PileupText(layout, marker.motifs);
  const margin = partnerMargin(sites, settings.combineStrands);

  return (task: SegmentTask): PileupResult => {
    const batches: Batch[] = [];
    for (const [segment, records] of segmentsIn(task, settings.file)) {
      const locus = widened(segment, margin);
      const motifMarks = marker.motifMarks(locus);
      const marks = marker.marks(locus, motifMarks);
      const pileUp = function* (part: readonly BamRecord[], repeated: number): Generator<Batch> {
        counter.count(locus, marks, part, repeated);
        for (let start = segment.start; start < segment.end; start += POSITIONS_AT_ONCE) {
          const span = { start, end: Math.min(segment.end, start + POSITIONS_AT_ONCE) };
          rowMaker.addRows(sites.contigs[segment.contig], span, marks, motifMarks);
          yield* builder.drain();
        }
        yield* builder.finish();
      };
      const parts = partition(records, segment.repeated, layout, report);
      if (layout.isPhased) {
        batches.push(
          ...joinHaplotypes(
            parts.map(({ key, records, repeated }) => [Number(key) - 1, [...pileUp(records, repeated)]]),
            builder.names,
          ),
        );
      } else {
        for (const { key, records, repeated } of parts)
          for (const batch of pileUp(records, repeated)) text.add(key, batch);
      }
    }
    return { pieces: text.take(), batches };
  };
}
