import { d4Tracks } from '../../formats/d4/tracks.js';
import { readRuns } from '../../formats/depth/spooled-runs.js';
import type { DepthTrack } from '../../formats/depth/track.js';
import { openBgzfFile, openPlainFile } from '../../io/random-access.js';
import { displayName, fileSize } from '../../io/raw-input.js';
import { replay, type Reporter } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import { TaskThread } from '../../io/workers.js';
import type { DepthReply } from './depth-worker.js';
import { type DepthParsing, ingestDepths, type Ingested } from './ingest.js';

const TEXT_BYTES_FOR_A_WORKER = 4 << 20;

type Lane = (path: string) => Promise<readonly [Ingested, Spool]>;

/** The tracks of each input. Their files stay open until the process ends. */
export async function openDepthTracks(
  paths: readonly string[],
  parsing: DepthParsing,
  threads: number,
  report: Reporter,
): Promise<DepthTrack[][]> {
  const results = new Array<Awaited<ReturnType<Lane>>>(paths.length);
  const waiting = [...paths.keys()];
  // Only a regular file can be handed to a worker, and a D4 file is not worth it.
  const textBytes = paths.map((path) => (/\.d4(\.gz)?$/.test(path) ? 0 : (fileSize(path) ?? 0)));

  async function work(lane: Lane, takes: (input: number) => boolean): Promise<void> {
    for (let at = waiting.findIndex(takes); at >= 0; at = waiting.findIndex(takes)) {
      const [input] = waiting.splice(at, 1);
      results[input] = await lane(paths[input]);
    }
  }

  const worthwhile = Math.floor(textBytes.reduce((sum, bytes) => sum + bytes, 0) / TEXT_BYTES_FOR_A_WORKER);
  const workers = Array.from(
    { length: Math.min(threads - 1, paths.length - 1, worthwhile) },
    () => new TaskThread<string, DepthReply>(new URL('./depth-worker.js', import.meta.url), parsing),
  );
  const spool = new Spool();
  const here: Lane = async (path) => [await ingestDepths(path, parsing, spool), spool];
  try {
    await Promise.all([
      work(here, () => true),
      ...workers.map((worker) => work(laneIn(worker), (input) => textBytes[input] > 0)),
    ]);
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
  return results.map((result, input) => tracksOf(paths[input], ...result, report));
}

function laneIn(worker: TaskThread<string, DepthReply>): Lane {
  return async (path) => {
    const [ingested, handle] = await worker.run(path);
    return [ingested, Spool.adopt(handle)];
  };
}

function tracksOf(path: string, ingested: Ingested, spool: Spool, report: Reporter): DepthTrack[] {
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
  const { samples, pages, lengths, statesLengths } = ingested.depths;
  return samples.map((sample, index) => ({
    sample,
    file,
    lengths,
    statesLengths,
    open: (chrom) => readRuns(spool, pages[index].get(chrom) ?? []),
  }));
}
