// Summarises the windows inside each region, for modbam-entropy --regions. Regions come in any order, so the windows
// are kept in a temporary file and looked up there.
import type { Locus } from '../../formats/alignments/source.js';
import type { Regions } from '../../formats/side-files/regions.js';
import { formatF32 } from '../../formats/text/numbers.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Loss, Reporter } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import type { FilePiece } from '../../io/write/folder-files.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { nameAt, unpackNames } from '../../table/packed-names.js';
import { firstWhere } from '../../table/search.js';
import { addTo } from '../maps.js';
import { SiteMarker } from '../reads/site-choice.js';
import { type Histogram, quantile } from '../sample/histogram.js';
import { WINDOW_HEADER, type WindowRows, writeWindows } from './entropy.js';
import { CONTIG, ENTROPY, type EntropySettings, HIGH, LOW, READS, STRAND, WINDOW_WIDTH } from './job.js';
import { windowsIn } from './windows.js';

export const [REGIONS_FILE, WINDOWS_FILE] = ['regions.bed', 'windows.bedgraph'];

const REGION_HEADER = `${[
  ...['chrom', 'start', 'end', 'region_name', 'mean_entropy', 'strand', 'median_entropy', 'min_entropy', 'max_entropy'],
  ...['mean_num_reads', 'min_num_reads', 'max_num_reads', 'successful_window_count', 'failed_window_count'],
].join('\t')}\n`;
const ROW_BYTES = 8 * WINDOW_WIDTH;
const STRETCH = 1 << 18;

const EMPTY_REGIONS: Loss = {
  of: 'regions',
  what: 'regions with no window that has enough calls',
  remedy: 'see --min-coverage, --num-positions and --window-size',
};

/** Gives each region's windows and then its summary, in the order of the regions. */
export async function* summariseRegions(
  windows: WindowRows,
  regions: Regions,
  settings: EntropySettings & { readonly header: boolean; readonly dropZeros: boolean },
  report: Reporter,
): AsyncGenerator<FilePiece> {
  report.saw(EMPTY_REGIONS.of, regions.length);
  const spool = new Spool();
  for await (const rows of windows) spool.append(rows);
  const contigs = unpackNames(settings.sites.contigs);
  const ids = new Map(contigs.map((chrom, contig) => [chrom, contig]));
  const marker = new SiteMarker(settings.sites);
  const out = new TextBuffer();
  yield [REGIONS_FILE, settings.header ? REGION_HEADER : ''];
  yield [WINDOWS_FILE, settings.header ? WINDOW_HEADER : ''];

  for (let region = 0; region < regions.length; region++) {
    const chrom = regions.chromOf(region);
    const locus = { contig: ids.get(chrom) ?? -1, start: regions.start[region], end: regions.end[region] };
    if (locus.contig < 0) continue;
    const rows = rowsInside(spool, locus);
    if (rows.length === 0) {
      report.skip(EMPTY_REGIONS);
      continue;
    }
    yield [WINDOWS_FILE, writeWindows(out, rows, contigs, settings.dropZeros)];
    const given = regions.extras.at(0)?.[region] ?? '.';
    const name = given === '.' ? `${chrom}:${locus.start}-${locus.end}` : given;
    const { low, high, counts } = allWindows(marker, locus, settings);
    const lines = counts.flatMap((count, strand) =>
      describe(rows, strand, count).map((cells) => [chrom, low, high, name, cells].join('\t')),
    );
    yield [REGIONS_FILE, `${lines.join('\n')}\n`];
  }
  spool.close();
}

function rowsInside(spool: Spool, { contig, start, end }: Locus): Float64Array {
  const row = new Float64Array(WINDOW_WIDTH);
  const firstFrom = (position: number): number => {
    const isAtOrAfter = (index: number): boolean => {
      spool.read(row, index * ROW_BYTES);
      return (row[CONTIG] - contig || row[LOW] - position) >= 0;
    };
    return firstWhere(isAtOrAfter, 0, spool.size / ROW_BYTES);
  };
  const first = firstFrom(start);
  const rows = new Float64Array((firstFrom(end) - first) * WINDOW_WIDTH);
  spool.read(rows, first * ROW_BYTES);
  return rows.filter((_, at) => rows[at - (at % WINDOW_WIDTH) + HIGH] < end);
}

/**
 * Finds the extent of the reference's windows in the region, and their number by strand, whether or not reads cover
 * them.
 */
function allWindows(
  marker: SiteMarker,
  { contig, start, end }: Locus,
  settings: EntropySettings,
): { low: number; high: number; counts: number[] } {
  const all = { low: Infinity, high: 0, counts: [0, 0] };
  const last = Math.min(end, marker.fasta?.lengthOf(nameAt(settings.sites.contigs, contig)) ?? 0);
  for (let from = start; from < last; from += STRETCH) {
    for (const { strand, windows } of windowsIn(
      marker,
      { contig, start: from, end: Math.min(last, from + STRETCH) },
      settings,
    )) {
      for (const { low, high } of windows.filter((window) => window.high < end)) {
        all.low = Math.min(all.low, low);
        all.high = Math.max(all.high, high);
        all.counts[strand]++;
      }
    }
  }
  return all;
}

/**
 * Gives the cells that follow the region's name as one string, or no string if the strand has no window with an
 * entropy.
 */
function describe(rows: Float64Array, strand: number, windowCount: number): string[] {
  const entropies: Histogram = new Map();
  let [count, entropySum, readSum, fewest, most] = [0, 0, 0, Infinity, 0];
  for (let at = 0; at < rows.length; at += WINDOW_WIDTH) {
    if (rows[at + STRAND] !== strand) continue;
    addTo(entropies, rows[at + ENTROPY]);
    count++;
    entropySum += rows[at + ENTROPY];
    readSum += rows[at + READS];
    fewest = Math.min(fewest, rows[at + READS]);
    most = Math.max(most, rows[at + READS]);
  }
  if (count === 0) return [];
  const spread = [0.5, 0, 1].map((share) => formatF32(quantile(entropies, share)));
  return [
    [
      formatF32(entropySum / count),
      STRAND_SYMBOLS[strand],
      ...spread,
      formatF32(readSum / count),
      fewest,
      most,
      count,
      windowCount - count,
    ].join('\t'),
  ];
}

export async function* regionsOnly(pieces: AsyncIterable<FilePiece>): AsyncGenerator<Uint8Array> {
  for await (const [name, text] of pieces) if (name === REGIONS_FILE) yield Buffer.from(text);
}
