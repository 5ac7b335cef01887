// A thread's share of modbam-pileup: it counts the calls of each segment, and turns the counts into rows.
import type { Reporter } from '../../io/reporter.js';
import { partnerShift } from '../../motif/reference-motif.js';
import type { Batch } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { nameAt } from '../../table/packed-names.js';
import type { Thresholds } from '../calls/caller.js';
import type { Transforms } from '../calls/transforms.js';
import { type Segment, segmentsIn, type SegmentTask, widened } from '../reads/segments.js';
import { type SiteChoice, SiteMarker } from '../reads/site-choice.js';
import { PileupCounter } from './counter.js';
import { DirectText } from './direct-text.js';
import { pileupKernel } from './kernel.js';
import { type Layout, PileupText } from './layout.js';
import type { NamedRows } from './named.js';
import { partition } from './partition.js';
import { joinHaplotypes } from './phased.js';
import { ROW_WIDTH, RowMaker } from './rows.js';
import { SiteTally } from './tally.js';

/** Rows are turned into text a few positions at a time, while they are still in the cache. */
const POSITIONS_AT_ONCE = 1 << 12;

export interface PileupSettings {
  readonly file: string;
  readonly sites: SiteChoice;
  readonly transforms: Transforms;
  readonly thresholds: Thresholds;
  readonly combineMods: boolean;
  readonly combineStrands: boolean;
  readonly named?: NamedRows;
  readonly allowNonPrimary?: boolean;
  /** A call that the edge filter drops is not counted at all. Otherwise its base counts as having no call. */
  readonly hidesEdges?: boolean;
  readonly layout: Layout;
}

export interface PileupResult {
  /** Pieces of text, each after the name of the file that it goes to if the output is split. */
  readonly pieces: readonly (readonly [string, Uint8Array])[];
  /** A phased pileup gives its rows as batches instead. */
  readonly batches: readonly Batch[];
}

/** The greatest distance from a site to the site on the other strand that it is combined with. */
export function partnerMargin({ motifs = [] }: SiteChoice, combineStrands: boolean): number {
  return combineStrands ? Math.max(0, ...motifs.map((motif) => Math.abs(partnerShift(motif)))) : 0;
}

/** If `wasm` is null, plain code gives the same result. */
export function pileupJob(settings: PileupSettings, report: Reporter, wasm = pileupKernel()) {
  const { sites, layout } = settings;
  const marker = new SiteMarker(sites);
  const style = { ...settings, motifs: marker.motifs };
  const tally = new SiteTally(wasm);
  const counter = new PileupCounter(tally, settings, report);
  const builder = new BatchBuilder(ROW_WIDTH);
  const rowMaker = new RowMaker(tally, builder, style);
  const text = new PileupText(layout, marker.motifs);
  const directText = new DirectText(tally, style, layout, text);
  const margin = partnerMargin(sites, settings.combineStrands);

  function* batchesOf(chrom: string, segment: Segment, motifMarks: readonly Uint8Array[]): Generator<Batch> {
    for (let start = segment.start; start < segment.end; start += POSITIONS_AT_ONCE) {
      const span = { start, end: Math.min(segment.end, start + POSITIONS_AT_ONCE) };
      rowMaker.addRows(chrom, span, motifMarks);
      if (builder.hasBatches) yield* builder.drain();
    }
    yield* builder.finish();
  }

  return (task: SegmentTask): PileupResult => {
    const batches: Batch[] = [];
    for (const [segment, records] of segmentsIn(task, settings.file)) {
      const chrom = nameAt(sites.contigs, segment.contig);
      const locus = widened(segment, margin);
      const motifMarks = marker.motifMarks(locus);
      const marks = marker.marks(locus, motifMarks);
      const phased: { haplotype: number; batch: Batch }[] = [];
      for (const { key, records: own, repeated } of partition(records, segment.repeated, layout, report)) {
        tally.reset(locus.start, marks);
        own.forEach((record, index) => {
          counter.add(record, index < repeated);
        });
        if (directText.write(chrom, key, motifMarks)) continue;
        for (const batch of batchesOf(chrom, segment, motifMarks)) {
          if (layout.isPhased) phased.push({ haplotype: Number(key) - 1, batch });
          else text.add(key, batch);
        }
      }
      if (phased.length > 0) batches.push(joinHaplotypes(phased, builder.names));
    }
    counter.reader.reportCount();
    return { pieces: text.take(), batches };
  };
}
