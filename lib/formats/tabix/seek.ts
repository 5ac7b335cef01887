import { checkEndMarker, compareOffsets, readBgzfRange, type VirtualOffset } from '../../io/bgzf-range.js';
import type { Chunks } from '../../io/chunks.js';
import { errorMessage, InputError } from '../../io/errors.js';
import { noteInput } from '../../io/input-guard.js';
import type { Input } from '../../io/input.js';
import { fileSize, statOf } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { noSharedContig } from '../../table/clip.js';
import { parseRegion, type Region, spanOn } from '../../table/region.js';
import { LineReader } from '../text/line-reader.js';

// Covers an index built for the other coordinate convention, and the index library's own rounding.
const MARGIN = 4;
// An index and its file that were copied together can differ by a little, either way.
const CLOCK_SLACK_MS = 2000;

/** The index beside a file, under the first of `suffixes` that exists. A stale one would lose rows in silence. */
export function findIndex(path: string, suffixes: readonly string[], report: Reporter): string | undefined {
  if (fileSize(path) === undefined) return undefined;
  const index = suffixes
    .flatMap((suffix) => [path + suffix, path.replace(/(\.bam|\.cram)?$/, suffix)])
    .find((candidate) => statOf(candidate));
  if (index === undefined) return undefined;
  noteInput(index);
  if ((statOf(index)?.mtimeMs ?? 0) + CLOCK_SLACK_MS >= (statOf(path)?.mtimeMs ?? 0)) return index;
  report.warn(`${index}: is older than its file, so the whole file is read; index it again`);
  return undefined;
}

/** Whole lines that include all those in `region`, and perhaps others. Undefined if the input has no index. */
export async function seekRegion(input: Input, region: Region, report: Reporter): Promise<LineReader | undefined> {
  const indexPath = input.compression === 'bgzf' ? findIndex(input.path, ['.tbi', '.csi'], report) : undefined;
  if (indexPath === undefined) return undefined;
  await checkEndMarker(input.path);
  const { contigs, ranges } = await queryIndex(indexPath, region);
  report.info(`${input.name}: reading ${region.text} through ${indexPath}`);
  if (contigs.length > 0 && !contigs.some((contig) => spanOn(region, contig))) {
    report.warn(`${input.name}: ${noSharedContig('--region', [region.chrom], contigs)}`);
  }

  async function* text(): Chunks {
    for (const { from, to } of ranges) yield* readBgzfRange(input.path, from, to);
  }
  const lines = new LineReader(text(), input.name);
  lines.line = NaN;
  return lines;
}

interface Lookup {
  readonly contigs: readonly string[];
  readonly ranges: readonly { from: VirtualOffset; to: VirtualOffset }[];
}

/** The contigs that have rows, in the file's order. Undefined if the input has no index. */
export async function indexedContigs(input: Input, report: Reporter): Promise<readonly string[] | undefined> {
  const indexPath = input.compression === 'bgzf' ? findIndex(input.path, ['.tbi', '.csi'], report) : undefined;
  return indexPath === undefined ? undefined : (await queryIndex(indexPath, parseRegion(''))).contigs;
}

async function queryIndex(indexPath: string, region: Region): Promise<Lookup> {
  const [{ CSI, TBI }, { LocalFile }] = await Promise.all([import('@gmod/tabix'), import('generic-filehandle2')]);
  try {
    const index = new (indexPath.endsWith('.csi') ? CSI : TBI)({ filehandle: new LocalFile(indexPath) });
    const { refIdToName: contigs, maxRefLength } = await index.getMetadata();
    const chrom = contigs.includes(region.text) ? region.text : region.chrom;
    const { start, end } = spanOn(region, chrom) ?? region;
    const from = Math.max(0, start - MARGIN);
    const to = Math.min(end + MARGIN, maxRefLength);
    const chunks = from < to && contigs.includes(chrom) ? await index.blocksForRange(chrom, from, to) : [];
    if (chunks.length === 0) return { contigs, ranges: [] };
    // The file is sorted, so one range from the first chunk to the last reads little that is not wanted.
    const offsets = chunks.flatMap(({ minv, maxv }) => [minv, maxv]).sort(compareOffsets);
    return { contigs, ranges: [{ from: offsets[0], to: offsets[offsets.length - 1] }] };
  } catch (error) {
    throw new InputError(`is not a usable index (${errorMessage(error)}); remove it or make it again`, {
      file: indexPath,
    });
  }
}
