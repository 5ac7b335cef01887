// Sums calls by their distance from the middle of each region.
import { type Regions, strandsAgree } from '../formats/side-files/regions.js';
import { percentF32 } from '../formats/text/numbers.js';
import { TextBuffer } from '../formats/text/text-buffer.js';
import { InputError, listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, MINUS, NO_STRAND, PLUS } from '../table/batch.js';
import { noteContigs, SAME_GENOME } from '../table/clip.js';
import { requireSamples, type Table } from '../table/header.js';
import { compareNames } from '../table/names.js';
import { firstAbove } from '../table/search.js';
import { skipAbsentContigs } from './absent-contigs.js';
import { callsByCode, singleSites } from './calls-by-code.js';

const FEATURE_STRANDS = { positive: PLUS, negative: MINUS, both: NO_STRAND };

export interface LocalizeOptions {
  /** Bases on each side of a region's middle. */
  readonly window: number;
  /** Only rows that agree with the region's strand, or only those that do not. */
  readonly stranded?: 'same' | 'opposite';
  /** Only rows of this strand, whatever the region's. */
  readonly strandedFeatures?: keyof typeof FEATURE_STRANDS;
  readonly minCoverage: number;
  /** Regions on other contigs are left out. */
  readonly contigSizes?: ReadonlyMap<string, number>;
  readonly report: Reporter;
}

/** The calls of one sample and code. Offset `o` is at index `o + window`. */
export interface Profile {
  readonly sample: string;
  readonly code: string;
  readonly window: number;
  readonly mod: Float64Array;
  readonly valid: Float64Array;
}

/** The middles of one contig's regions, ascending, and for each a bit for every strand of row that it takes. */
interface Anchors {
  readonly positions: Float64Array;
  readonly strandBits: Uint8Array;
}

/** In order of sample, then code. */
export async function localize(table: Table, regions: Regions, options: LocalizeOptions): Promise<Profile[]> {
  const { window, minCoverage: leastValid, report } = options;
  const samples = requireSamples(table.header);
  const anchors = anchorsByContig(regions, options);
  const contigs = new Set<string>();
  const sites = noteContigs(singleSites(table), contigs);
  const byCode = new Map<string, Profile[]>();

  function profilesOf(code: string): Profile[] {
    const zeros = (): Float64Array => new Float64Array(2 * window + 1);
    const profiles =
      byCode.get(code) ?? samples.map((sample) => ({ sample, code, window, mod: zeros(), valid: zeros() }));
    byCode.set(code, profiles);
    return profiles;
  }

  for await (const batch of callsByCode(sites, { samples, leastValid, coverageFlag: '--min-coverage', report })
    .batches) {
    const near = anchors.get(batch.chrom);
    if (near) addBatch(batch, near, batch.names.map(profilesOf), window);
  }
  skipAbsentContigs(regions, contigs, report);
  const codes = [...byCode.keys()].sort(compareNames);
  const profiles = samples.flatMap((_, sample) => codes.map((code) => profilesOf(code)[sample]));
  const filled = profiles.filter(({ valid }) => valid.some((calls) => calls > 0));
  if (filled.length === 0) report.warn('no calls lie near the regions, on the strands asked for');
  return filled;
}

function anchorsByContig(regions: Regions, options: LocalizeOptions): Map<string, Anchors> {
  const { contigSizes, report } = options;
  const middle = (region: number): number => Math.floor((regions.start[region] + regions.end[region]) / 2);
  const bits = [PLUS, MINUS, NO_STRAND].map((strand) => strandsTaken(strand, options));
  const anchors = new Map<string, Anchors>();
  report.saw('regions', regions.length);
  for (const [chrom, members] of regions.byContig()) {
    if (contigSizes?.has(chrom) === false) {
      report.skip(
        { of: 'regions', what: 'regions on contigs that --genome-sizes lacks', remedy: SAME_GENOME },
        members.length,
      );
      continue;
    }
    members.sort((a, b) => middle(a) - middle(b));
    const strandBits = Uint8Array.from(members, (region) => bits[regions.strand[region]]);
    anchors.set(chrom, { positions: Float64Array.from(members, middle), strandBits });
  }
  if (anchors.size > 0) return anchors;
  throw new InputError(`--genome-sizes has none of its contigs, ${listSome(regions.contigs, 3)}`, {
    file: regions.file,
  });
}

function strandsTaken(regionStrand: number, { stranded, strandedFeatures }: LocalizeOptions): number {
  const wanted = strandedFeatures ? FEATURE_STRANDS[strandedFeatures] : stranded ? NO_STRAND : regionStrand;
  const isTaken = (strand: number): boolean =>
    strandsAgree(strand, wanted) && (!stranded || strandsAgree(strand, regionStrand) === (stranded === 'same'));
  return [PLUS, MINUS, NO_STRAND].filter(isTaken).reduce((bits, strand) => bits | (1 << strand), 0);
}

function addBatch(
  batch: Batch,
  { positions, strandBits }: Anchors,
  byName: readonly Profile[][],
  window: number,
): void {
  const { start, strand, name, counts, width, length } = batch;
  for (let row = 0, first = firstAbove(positions, start[0] - window - 1); row < length; row++) {
    while (first < positions.length && positions[first] < start[row] - window) first++;
    const reach = start[row] + window;
    for (let column = 0; column < width; column += 2) {
      const { mod, valid } = byName[name[row]][column >> 1];
      for (let anchor = first; anchor < positions.length && positions[anchor] <= reach; anchor++) {
        if ((strandBits[anchor] & (1 << strand[row])) === 0) continue;
        mod[reach - positions[anchor]] += counts[row * width + column];
        valid[reach - positions[anchor]] += counts[row * width + column + 1];
      }
    }
  }
}

/** modkit's table. With `bySample`, a last column names the sample. */
export function* formatProfiles(profiles: readonly Profile[], bySample: boolean): Generator<Uint8Array> {
  const out = new TextBuffer().text(
    `mod_code\toffset\tn_valid\tn_mod\tpercent_modified${bySample ? '\tsample' : ''}\n`,
  );
  for (const { sample, code, window, mod, valid } of profiles) {
    for (let at = 0; at < valid.length; at++) {
      if (valid[at] === 0) continue;
      out.text(code).tab().number(at - window).tab().number(valid[at]).tab().number(mod[at]).tab(); // prettier-ignore
      out.f32(percentF32(mod[at], valid[at]));
      if (bySample) out.tab().text(sample);
      if (out.newline().isFull) yield out.take();
    }
  }
  yield out.take();
}
