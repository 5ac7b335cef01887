// A thread's share of sampling: it counts the calls in a block of records by base, state and confidence.
import { recordsIn } from '../../formats/bam/record.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { narrowedTo, singleBase } from '../../motif/reference-motif.js';
import { Alignment } from '../calls/alignment.js';
import type { CallGroup } from '../calls/call-group.js';
import { Caller, codeOfState, FAILED, type Thresholds } from '../calls/caller.js';
import { anyModificationOf, BASES, CANONICAL, type Code } from '../calls/codes.js';
import { CallReader, type Reading } from '../calls/read-calls.js';
import { addTo, entryOf } from '../maps.js';
import { ALL_SITES, type SiteChoice, SiteMarker } from '../reads/site-choice.js';
import { type Histogram, HistogramBuilder, pooled } from './histogram.js';

/** Which calls of a read count. */
export interface CallChoice extends Reading {
  readonly sites?: SiteChoice;
  readonly alignedOnly: boolean;
  /** A call counts only where the reference has the base that it modifies, at the motifs of `sites` if there are any. */
  readonly matchedOnly?: boolean;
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
    addCalls(whole, part, (code) => code);
  }
  return sum;
}

function addCalls({ confidences, passed, failed }: BaseSample, part: BaseSample, keyOf: (code: Code) => Code): void {
  for (const [code, histogram] of part.confidences)
    confidences.set(keyOf(code), pooled([confidences.get(keyOf(code)) ?? new Map<number, number>(), histogram]));
  for (const [code, count] of part.passed) addTo(passed, keyOf(code), count);
  for (const [code, count] of part.failed) addTo(failed, keyOf(code), count);
}

/** Gives the same sample, with all the codes of each base counted under the base's own letter. */
export function withCodesCombined({ reads, bases }: Sample): Sample {
  const combined = [...bases].map(([base, part]): [number, BaseSample] => {
    const whole = { ...emptyBase(), reads: part.reads };
    addCalls(whole, part, (code) => (code === CANONICAL ? code : anyModificationOf(base)));
    return [base, whole];
  });
  return { reads, bases: new Map(combined) };
}

/** A base has no marker if none of its calls can count. */
function markersByBase({ sites = ALL_SITES, matchedOnly }: CallChoice): (SiteMarker | undefined)[] {
  if (!matchedOnly) return new Array<SiteMarker>(BASES.length).fill(new SiteMarker(sites));
  return Array.from(BASES, (letter) => {
    const motifs = sites.motifs?.length
      ? sites.motifs.flatMap((motif) => narrowedTo(letter, motif) ?? [])
      : [singleBase(letter)];
    return motifs.length > 0 ? new SiteMarker({ ...sites, motifs }) : undefined;
  });
}

export function sampleJob(
  settings: CallChoice & { readonly file: string; readonly isQuiet: boolean },
  report: Reporter,
) {
  const reader = new CallReader(settings, settings.isQuiet ? silentReporter : report);
  const markers = markersByBase(settings);
  const alignment = new Alignment();
  const likeliest = new Caller();
  const caller = settings.thresholds && new Caller(settings.thresholds);
  const isSelective = markers.some((marker) => marker?.isSelective);
  const needsPlaces = settings.alignedOnly || isSelective;

  /** Calls whose place is below 0 are left out. There is a histogram for each state. */
  function countCalls(
    group: CallGroup,
    places: Int32Array | undefined,
    histograms: readonly HistogramBuilder[],
    { passed, failed }: BaseSample,
  ): void {
    const states = likeliest.call(group);
    const passing = caller?.call(group);
    const { confidences } = likeliest;
    for (let call = 0; call < group.count; call++) {
      if (places && places[call] < 0) continue;
      histograms[states[call]].add(confidences[call]);
      if (!passing) continue;
      if (passing[call] === FAILED) addTo(failed, codeOfState(group, states[call]));
      else addTo(passed, codeOfState(group, passing[call]));
    }
  }

  return (block: Uint8Array): Sample => {
    const sample = emptySample();
    const builders = new Map<number, Map<Code, HistogramBuilder>>();
    for (const record of recordsIn(block, settings.file)) {
      const basesSeen = new Set<number>();
      if (needsPlaces) alignment.load(record);
      for (const group of reader.read(record) ?? []) {
        const marker = markers[group.modifiedBase];
        if (!marker) continue;
        const places = needsPlaces ? alignment.place(group) : undefined;
        if (places && isSelective)
          marker.unplaceOthers(record.contig, places, group.count, group.referenceStrand(record.isReverse));
        if (places?.subarray(0, group.count).every((place) => place < 0)) continue;
        const baseSample = entryOf(sample.bases, group.modifiedBase, emptyBase);
        if (!basesSeen.has(group.modifiedBase)) baseSample.reads++;
        basesSeen.add(group.modifiedBase);
        const byCode = entryOf(builders, group.modifiedBase, () => new Map<Code, HistogramBuilder>());
        const histograms = [CANONICAL, ...group.codes].map((code) =>
          entryOf(byCode, code, () => new HistogramBuilder()),
        );
        countCalls(group, places, histograms, baseSample);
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
