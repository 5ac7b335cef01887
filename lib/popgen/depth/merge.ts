// The work of depth-merge: puts the depths of many samples side by side, base by base.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type DepthTrack, MOST_BASES } from '../../formats/depth/track.js';
import { DEPTH_FIELD } from '../../formats/popgen/meta.js';
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import {
  checkChoice,
  checkContigsIn,
  chosenContigs,
  type ContigChoice,
  type Genome,
  isChosen,
} from '../../table/contigs.js';
import { type Lengths, type Stretch, stretchesOf } from '../../table/contigs.js';
import { columnName, fieldOffsets, type Header, type Table, withContigLengths } from '../../table/header.js';
import type { Region } from '../../table/region.js';
import { columnOffsets, type ValueGrid, type ValueGrids } from '../../table/runs.js';
import { checkTrackNames } from './names.js';

/** A grid of this many depths stays in the processor's cache. */
const GRID_CELLS = 60_000;
const LEAST_BASES = 200;

/** A table of depths whose rows are not yet joined into runs. Depth changes too often for that to pay. */
export interface Depths {
  readonly header: Header;
  readonly grids: ValueGrids<Float64Array>;
}

export interface MergeOptions {
  readonly choice: ContigChoice;
  readonly region?: Region;
  /** Sets the contigs and their order, in place of the first input that states them. */
  readonly sizes?: Genome;
  readonly report: Reporter;
}

/** Every base of every contig, with a column for each track. */
export function mergeDepths(tracks: readonly DepthTrack[], { choice, region, sizes, report }: MergeOptions): Depths {
  checkTrackNames(tracks);
  const reference = sizes ?? tracks.find(({ statesLengths }) => statesLengths);
  const all = reference?.lengths ?? largestEnds(tracks);
  checkChoice(choice, new Set([...all.keys(), ...unlistedIn(all, tracks)]), report);
  const lengths = chosenContigs(all, choice);
  if (reference) for (const track of tracks) checkAgainst({ file: reference.file, lengths }, track, choice);
  else warnIfNoSharedContig(tracks, report);
  const columns = tracks.map(({ sample }) => columnName({ sample, field: DEPTH_FIELD }));
  return {
    header: withContigLengths({ rows: 'sites', meta: [], columns }, lengths),
    grids: readGrids(tracks, stretchesOf(lengths, region)),
  };
}

function* unlistedIn(lengths: Lengths, tracks: readonly DepthTrack[]): Generator<string> {
  for (const track of tracks) for (const chrom of track.lengths.keys()) if (!lengths.has(chrom)) yield chrom;
}

function largestEnds(tracks: readonly DepthTrack[]): Lengths {
  const ends = new Map<string, number>();
  for (const { lengths } of tracks) {
    for (const [chrom, end] of lengths) ends.set(chrom, Math.max(end, ends.get(chrom) ?? 0));
  }
  return ends;
}

/** With no lengths to check, `chr1` against `1` would pass for two contigs. */
function warnIfNoSharedContig([first, ...others]: readonly DepthTrack[], report: Reporter): void {
  for (const { file, lengths } of others) {
    const sharesNone = ![...lengths.keys()].some((chrom) => first.lengths.has(chrom));
    if (sharesNone && lengths.size > 0 && first.lengths.size > 0) {
      report.warn(`${file}: shares no contig with ${first.file}; do they name them alike?`);
    }
  }
}

function checkAgainst(reference: Genome, track: DepthTrack, choice: ContigChoice): void {
  const advice = 'all inputs must come from one reference';
  if (track.statesLengths) {
    checkContigsIn(reference, track, advice);
    checkContigsIn({ file: track.file, lengths: chosenContigs(track.lengths, choice) }, reference, advice);
    return;
  }
  for (const [chrom, end] of track.lengths) {
    const length = reference.lengths.get(chrom);
    if (!isChosen(choice, chrom) || end <= (length ?? 0)) continue;
    const problem = length === undefined ? 'is not' : `reaches ${end}, past its length of ${length}`;
    throw new InputError(`contig ${quote(chrom)} ${problem} in ${reference.file}; ${advice}`, { file: track.file });
  }
}

async function* readGrids(
  tracks: readonly DepthTrack[],
  stretches: readonly Stretch[],
): AsyncGenerator<ValueGrid<Float64Array>> {
  const step = Math.min(MOST_BASES, Math.max(LEAST_BASES, Math.floor(GRID_CELLS / tracks.length)));
  const values = new Float64Array(step * tracks.length);
  const offsets = columnOffsets(tracks.length, step);
  for (const { chrom, start, end } of stretches) {
    const readers = tracks.map((track) => track.open(chrom));
    for (let place = start; place < end; place += step) {
      const length = Math.min(step, end - place);
      readers.forEach((read, track) => {
        read(place, values.subarray(offsets[track], offsets[track] + length));
      });
      // Waiting lets signals and finished writes be seen between grids.
      yield await nextTurn({ chrom, length, place, values, offsets, rowStep: 1 });
    }
  }
}

/** The depth columns of a table. */
export function depthsOfTable({ header, batches }: Table): Depths {
  if (header.rows !== 'sites') {
    throw new InputError('the table holds totals, and callability is decided base by base; run bed-window afterwards');
  }
  const offsets = Int32Array.from(fieldOffsets(header, DEPTH_FIELD));
  if (offsets.length === 0) throw new InputError('the table has no SAMPLE:depth columns; make it with depth-merge');
  async function* grids(): AsyncGenerator<ValueGrid<Float64Array>> {
    for await (const batch of batches) {
      const { chrom, length, counts: values, width: rowStep } = batch;
      yield { chrom, length, place: batch, values, offsets, rowStep };
    }
  }
  return { header, grids: grids() };
}
