// Opens the inputs of depth-merge. A track is the depths of one sample.
import { d4Tracks } from '../../formats/d4/tracks.js';
import { readRuns } from '../../formats/depth/spooled-runs.js';
import type { DepthTrack } from '../../formats/depth/track.js';
import { openBgzfFile, openPlainFile } from '../../io/read/random-access.js';
import { displayName } from '../../io/read/raw-input.js';
import { replay, type Reporter } from '../../io/reporter.js';
import { type Spooled, spoolInputs, workersWorth } from '../../io/threads/spool-inputs.js';
import { checkSampleCount } from '../../table/header.js';
import { type DepthParsing, ingestDepths, type Ingested } from './ingest.js';

const BYTES_WORTH_A_WORKER = 4 << 20;

/** The tracks of each input. Their files stay open until the process ends. */
export async function openDepthTracks(
  paths: readonly string[],
  parsing: DepthParsing,
  threads: number,
  report: Reporter,
): Promise<DepthTrack[][]> {
  checkSampleCount(paths.length);
  // A D4 file needs no parsing here, so it does not count towards starting workers.
  const texts = paths.filter((path) => !/\.d4(\.gz)?$/.test(path));
  const inputs = await spoolInputs(paths, {
    ingest: ingestDepths,
    setup: parsing,
    script: new URL('./depth-worker.js', import.meta.url),
    workers: workersWorth(texts, threads, BYTES_WORTH_A_WORKER),
  });
  return inputs.map((ingested, input) => tracksOf(paths[input], ingested, report));
}

function tracksOf(path: string, ingested: Spooled<Ingested>, report: Reporter): DepthTrack[] {
  const { spool } = ingested;
  const file = displayName(path);
  if (ingested.kind === 'd4 in place') {
    return d4Tracks(ingested.compression === 'bgzf' ? openBgzfFile(path) : openPlainFile(path), file);
  }
  if (ingested.kind === 'd4 in spool') {
    const read = (target: Uint8Array, offset: number): void => {
      spool.read(target, ingested.offset + offset);
    };
    return d4Tracks({ size: ingested.size, read }, file);
  }
  replay(ingested.reports, report);
  const { samples, statedSamples, pages, lengths, statesLengths } = ingested.depths;
  return samples.map((sample, index) => ({
    sample,
    statedSample: statedSamples?.[index],
    file,
    lengths,
    statesLengths,
    open: (chrom) => readRuns(spool, pages[index].get(chrom) ?? []),
  }));
}
