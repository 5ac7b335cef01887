import type { Locus } from '../../formats/alignments.js';
import type { Reporter } from '../../io/reporter.js';
import { partnerShift } from '../../motif/reference-motif.js';
import type { Batch } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Thresholds } from '../caller.js';
import { type Segment, segmentsIn, type SegmentTask, widened } from '../segments.js';
import { type SiteChoice, SiteMarker } from '../site-choice.js';
import type { Transforms } from '../transforms.js';
import { PileupCounter } from './counter.js';
import { type Layout, PileupText } from './layout.js';
import { type Part, partition } from './partition.js';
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

/** The sites chosen in a segment and its margins. */
interface Marked {
  readonly locus: Locus;
  readonly marks: Uint8Array;
  readonly motifMarks: readonly Uint8Array[];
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

  function pileUp(
    segment: Segment,
    { records, repeated }: Part,
    { locus, marks, motifMarks }: Marked,
    take: (batch: Batch) => void,
  ): void {
    counter.count(locus, marks, records, repeated);
    for (let start = segment.start; start < segment.end; start += POSITIONS_AT_ONCE) {
      const span = { start, end: Math.min(segment.end, start + POSITIONS_AT_ONCE) };
      rowMaker.addRows(sites.contigs[segment.contig], span, marks, motifMarks);
      if (builder.hasBatches) builder.drain().forEach(take);
    }
    builder.finish().forEach(take);
  }

  return (task: SegmentTask): PileupResult => {
    const batches: Batch[] = [];
    for (const [segment, records] of segmentsIn(task, settings.file)) {
      const locus = widened(segment, margin);
      const motifMarks = marker.motifMarks(locus);
      const marked = { locus, motifMarks, marks: marker.marks(locus, motifMarks) };
      const phased: { haplotype: number; batch: Batch }[] = [];
      for (const part of partition(records, segment.repeated, layout, report)) {
        pileUp(segment, part, marked, (batch) => {
          if (layout.isPhased) phased.push({ haplotype: Number(part.key) - 1, batch });
          else text.add(part.key, batch);
        });
      }
      if (phased.length > 0) batches.push(joinHaplotypes(phased, builder.names));
    }
    return { pieces: text.take(), batches };
  };
}
