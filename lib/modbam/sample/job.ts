// A thread's share of sampling: it counts the calls in a block of records by base, state and confidence.
import { recordsIn } from '../../formats/bam/record.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { Alignment } from '../calls/alignment.js';
import { Caller, codeOfState, FAILED, type Thresholds } from '../calls/caller.js';
import { CANONICAL, type Code } from '../calls/codes.js';
import { CallReader, type Reading } from '../calls/read-calls.js';
import { addTo, entryOf } from '../maps.js';
import { type SiteChoice, SiteMarker } from '../reads/site-choice.js';
import { type Histogram, HistogramBuilder, pooled } from './histogram.js';

/** Which calls of a read count. */
export interface CallChoice extends Reading {
  readonly sites?: SiteChoice;
  readonly alignedOnly: boolean;
  /** If thresholds are given, the calls that pass and fail them are counted. */
  readonly thresholds?: Thresholds;
}

/** The calls on one modified base. */
export interface BaseSample {
  reads: number;
  /**
   * The calls' confidences, by likeliest state. Every code that was seen is here, even if it was never the likeliest.
   */
  readonly confidences: Map<Code, Histogram>;
  /** The number of passing calls, by the state that passed. */
  readonly passed: Map<Code, number>;
  /** The number of failing calls, by likeliest state. */
  readonly failed: Map<Code, number>;
}

export interface Sample {
  /** The number of reads that have a call that counts. */
  reads: number;
  readonly bases: Map<number, BaseSample>;
}

export const emptySample = (): Sample => ({ reads: 0, bases: new Map() });
const emptyBase = (): BaseSample => ({ reads: 0, confidences: new Map(), passed: new Map(), failed: new Map() });

export function addSample(sum: Sample, { reads, bases }: Sample): Sample {
  sum.reads += reads;
  for (const [base, part] of bases) {
    const whole = entryOf(sum.bases, base, emptyBase);
    whole.reads += part.reads;
    for (const [code, histogram] of part.confidences)
      whole.confidences.set(code, pooled([whole.confidences.get(code) ?? new Map<number, number>(), histogram]));
    for (const [code, count] of part.passed) addTo(whole.passed, code, count);
    for (const [code, count] of part.failed) addTo(whole.failed, code, count);
  }
  return sum;
}

export function sampleJob(
  settings: CallChoice & { readonly file: string; readonly isQuiet: boolean },
  report: Reporter,
) {
  const reader = new CallReader(settings, settings.isQuiet ? silentReporter : report);
  const marker = new SiteMarker(settings.sites ?? { contigs: [] });
  const alignment = new Alignment();
  const likeliest = new Caller();
  const caller = settings.thresholds && new Caller(settings.thresholds);
  const { isSelective } = marker;
  const needsPlaces = settings.alignedOnly || isSelective;

  return (block: Uint8Array): Sample => {
    const sample = emptySample();
    const builders = new Map<number, Map<Code, HistogramBuilder>>();
    for (const record of recordsIn(block, settings.file)) {
      const basesSeen = new Set<number>();
      if (needsPlaces) alignment.load(record);
      for (const group of reader.read(record) ?? []) {
        const places = needsPlaces ? alignment.place(group) : undefined;
        const strand = group.referenceStrand(record.isReverse);
        const states = likeliest.call(group);
        const passing = caller?.call(group);
        const { confidences } = likeliest;
        let baseSample = emptyBase();
        let histograms: HistogramBuilder[] | undefined;
        for (let call = 0; call < group.count; call++) {
          if (places && (places[call] < 0 || (isSelective && !marker.allows(record.contig, places[call], strand))))
            continue;
          if (!histograms) {
            const byCode = entryOf(builders, group.modifiedBase, () => new Map<Code, HistogramBuilder>());
            histograms = [CANONICAL, ...group.codes].map((code) => entryOf(byCode, code, () => new HistogramBuilder()));
            baseSample = entryOf(sample.bases, group.modifiedBase, emptyBase);
            if (!basesSeen.has(group.modifiedBase)) baseSample.reads++;
            basesSeen.add(group.modifiedBase);
          }
          histograms[states[call]].add(confidences[call]);
          if (!passing) continue;
          if (passing[call] === FAILED) addTo(baseSample.failed, codeOfState(group, states[call]));
          else addTo(baseSample.passed, codeOfState(group, passing[call]));
        }
      }
      if (basesSeen.size > 0) sample.reads++;
    }
    for (const [base, byCode] of builders) {
      for (const [code, builder] of byCode) sample.bases.get(base)?.confidences.set(code, builder.build());
    }
    reader.reportCount();
    return sample;
  };
}
