// The chart of plot-mean: the fraction modified in the promoters, bodies and enhancers of each contig.
import type { Gene } from '../../formats/gene-tables/gene.js';
import { type Flanks, regionsOf } from '../../genes/regions.js';
import { UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { compareNames } from '../../table/names.js';
import { SpanIndex } from '../../table/span-index.js';
import type { Look } from '../look.js';
import type { Chart, Panel } from '../page.js';
import {
  clamp,
  colorBy,
  distinct,
  emptyChart,
  extentOf,
  heading,
  modificationLabel,
  nameAngle,
  namesAlong,
  rounded,
  tooltip,
} from '../parts.js';
import { sumOverGenes } from './gene-calls.js';
import { REGION_LABELS } from './gene-sets.js';

const MOST_CONTIGS = 100;
const REGIONS = REGION_LABELS.length;

export interface Pileup {
  readonly path: string;
  readonly label: string;
}

export interface MeanLine {
  readonly label: string;
  /** For each contig in turn, the levels of its three regions. NaN where there are no calls. */
  readonly levels: readonly number[];
}

interface MeanOptions extends Flanks {
  readonly bySample: boolean;
}

/** A line for each pileup and code, and with `bySample` for each sample. */
export async function meanLines(
  pileups: readonly Pileup[],
  genes: readonly Gene[],
  contigs: readonly string[],
  options: MeanOptions,
  report: Reporter,
): Promise<MeanLine[]> {
  const places = new Map(contigs.map((contig, place) => [contig, place]));
  const index = new SpanIndex();
  for (const gene of genes) {
    const place = places.get(gene.chrom);
    if (place === undefined) continue;
    for (const [region, span] of regionsOf(gene, options).entries())
      index.add(place * REGIONS + region, gene.chrom, [span]);
  }
  const owners = contigs.length * REGIONS;
  const lines: MeanLine[] = [];
  for (const { path, label } of pileups) {
    const { samples, byCode } = await sumOverGenes(path, { index, count: owners }, options.bySample, report);
    if (byCode.size === 0) report.warn(`${label} has no calls in any gene or flank, so it has no line`);
    const names = options.bySample
      ? samples.map((sample) => (pileups.length > 1 ? `${label}, ${sample}` : sample))
      : [label];
    for (const [code, sums] of [...byCode].sort((a, b) => compareNames(a[0], b[0]))) {
      for (const [column, name] of names.entries()) {
        const levelOf = (at: number): number => sums[at] / sums[at + 1];
        const levels = Array.from({ length: owners }, (_, owner) => levelOf(2 * (owner * names.length + column)));
        lines.push({ label: byCode.size > 1 ? `${name}, ${modificationLabel(code)}` : name, levels });
      }
    }
  }
  return lines;
}

export interface MeanChartOptions {
  readonly title: string;
  readonly yMin: number;
  readonly yMax: number;
  /** Whether the user set `yMax`. If not, it rises to hold the data. */
  readonly isFixed: boolean;
}

export function meanChart(
  lines: readonly MeanLine[],
  contigs: readonly string[],
  options: MeanChartOptions,
  look: Look,
): Chart {
  const { title, yMin } = options;
  const hasCalls = (place: number): boolean =>
    lines.some(({ levels }) =>
      levels.slice(place * REGIONS, (place + 1) * REGIONS).some((level) => !Number.isNaN(level)),
    );
  const covered = [...contigs.keys()].filter(hasCalls);
  if (covered.length === 0) return emptyChart(title, 'No covered site lies in a gene or its flanks.');
  const drawn = covered.slice(0, MOST_CONTIGS);
  const labels = distinct(lines.map(({ label }) => label));
  const valuesOf = (region: number) =>
    lines.flatMap(({ levels }, line) =>
      drawn.map((place) => {
        const level = levels[place * REGIONS + region];
        return { line: labels[line], contig: contigs[place], y: Number.isNaN(level) ? null : rounded(level) };
      }),
    );
  const values = REGION_LABELS.map((_, region) => valuesOf(region));
  const levels = values.flat().flatMap(({ y }) => y ?? []);
  const yMax = options.isFixed ? options.yMax : Math.max(options.yMax, Math.ceil(10 * extentOf(levels)[1]) / 10);
  if (yMin >= yMax) throw new UsageError(`--y-min must be below --y-max, which is ${yMax}`);

  const names = drawn.map((place) => contigs[place]);
  const step = look.across(clamp(Math.floor(180 / names.length), 12, 70));
  const panel = (label: string, region: number): Panel => ({
    title: { text: label, anchor: 'middle', frame: 'group', fontSize: 11 },
    width: Math.max(look.across(70), step * names.length),
    height: look.down(240),
    data: { values: values[region] },
    mark: { type: 'line', point: { size: 24 }, strokeWidth: 1.3, clip: true, invalid: 'break-paths-show-domains' },
    encoding: {
      x: { ...namesAlong('contig', names, nameAngle(names, step)), title: 'Contig' },
      y: {
        field: 'y',
        type: 'quantitative',
        title: region === 0 ? 'Fraction modified' : null,
        scale: { domain: [yMin, yMax], padding: 5, nice: false },
        axis: { labels: region === 0 },
      },
      color: colorBy('line', labels, null, look.colorsOf(labels)),
      tooltip: tooltip({ Line: 'line', Contig: 'contig', Level: 'y' }),
    },
  });
  const outside = levels.filter((level) => level < yMin || level > yMax).length;
  const notes = [
    ...(outside > 0 ? [`Values beyond the axis: ${outside}.`] : []),
    ...(covered.length > drawn.length ? [`The first ${drawn.length} of ${covered.length} contigs.`] : []),
  ];
  return { title: heading(title, notes), spacing: 12, hconcat: REGION_LABELS.map(panel) };
}
