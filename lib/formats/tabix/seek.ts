import type { Chunks } from '../../io/chunks.js';
import { indexPaths } from '../../io/index-paths.js';
import { checkEndMarker, readBgzfRange } from '../../io/read/bgzf-range.js';
import type { Input } from '../../io/read/input.js';
import { fileSize, statOf } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { noteInput } from '../../io/write/input-guard.js';
import { noSharedContig } from '../../table/clip.js';
import { type Region, spanOn } from '../../table/region.js';
import { LineReader } from '../text/line-reader.js';
import { BinIndex, unusableIndex } from './bin-index.js';
import { knowsOnlyStarts, mismatchOf } from './index-fit.js';

// Covers an index built for the other coordinate convention.
const MARGIN = 4;
// An index and its file that were copied together can differ by a little, either way.
const CLOCK_SLACK_MS = 2000;

/** The index beside a file, under the first of `suffixes` that exists. A stale one would lose rows in silence. */
export function findIndex(path: string, suffixes: readonly string[], report: Reporter): string | undefined {
  if (fileSize(path) === undefined) return undefined;
  const index = indexPaths(path, suffixes).find((candidate) => statOf(candidate));
  if (index === undefined) return undefined;
  noteInput(index);
  if ((statOf(index)?.mtimeMs ?? 0) + CLOCK_SLACK_MS >= (statOf(path)?.mtimeMs ?? 0)) return index;
  report.warn(`${index}: is older than its file, so the whole file is read; index it again`);
  return undefined;
}

async function openTextIndex(input: Input, report: Reporter) {
  const path = input.compression === 'bgzf' ? findIndex(input.path, ['.tbi', '.csi'], report) : undefined;
  if (path === undefined) return undefined;
  const index = await BinIndex.open(path);
  if (!index.names) throw unusableIndex('it is not that of a text file', path);
  await checkEndMarker(input.path);
  const mismatch = await mismatchOf(index, input);
  if (mismatch === undefined) return { index, contigs: index.names };
  report.warn(`${path}: ${mismatch}, so the whole file is read; index it again`);
  return undefined;
}

/** Whole lines that include all those in `region`, and perhaps others. Undefined if the input has no index. */
export async function seekRegion(input: Input, region: Region, report: Reporter): Promise<LineReader | undefined> {
  const opened = await openTextIndex(input, report);
  if (!opened) return undefined;
  const { index, contigs } = opened;
  report.info(`${input.name}: reading ${region.text} through ${index.path}`);
  if (contigs.length > 0 && !contigs.some((contig) => spanOn(region, contig))) {
    report.warn(`${input.name}: ${noSharedContig('--region', [region.chrom], contigs)}`);
  }
  const chrom = contigs.includes(region.text) ? region.text : region.chrom;
  const contig = contigs.indexOf(chrom);
  const { start, end } = spanOn(region, chrom) ?? region;
  const from = knowsOnlyStarts(index, input) ? 0 : Math.max(0, start - MARGIN);
  const points = contig < 0 ? [] : index.seekPoints({ contig, start: from, end: end + MARGIN });

  // The file is sorted, so one range from the first point to the last reads little that is not wanted.
  async function* text(): Chunks {
    if (points.length > 1) yield* readBgzfRange(input.path, points[0], points[points.length - 1]);
  }
  const lines = new LineReader(text(), input.name);
  lines.line = NaN;
  return lines;
}

/** The contigs that have rows, in the file's order. Undefined if the input has no index. */
export async function indexedContigs(input: Input, report: Reporter): Promise<readonly string[] | undefined> {
  return (await openTextIndex(input, report))?.contigs;
}
