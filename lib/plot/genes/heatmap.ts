// The figures of plot-heatmap: the fraction modified in the promoter, body and enhancer of each gene of a set.
import type { DmrFile } from '../../genes/hits.js';
import { type Flanks, regionsOf } from '../../genes/regions.js';
import { InputError, listSome } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { SpanIndex } from '../../table/span-index.js';
import { cellLayers } from '../cells.js';
import type { Figure, Plot } from '../page.js';
import { counted, extentOf, heading, nameAngle, namesAlong, rounded, shown } from '../parts.js';
import { sumOverGenes } from './gene-calls.js';
import { geneRows } from './gene-rows.js';
import { geneLabel, type GeneSet, type GeneSets, REGION_LABELS, setName, setTitle } from './gene-sets.js';

const REGIONS = REGION_LABELS.length;

/** For each gene id, the level of its three regions. */
export type GeneLevels = ReadonlyMap<string, readonly number[]>;

export const haveSameLabels = (a: Omit<DmrFile, 'path'>, b: Omit<DmrFile, 'path'>): boolean =>
  a.manifestation === b.manifestation && a.modification === b.modification;

/**
 * The levels of each set's genes, from the pileups that have the set's labels. If several do, their calls are added.
 */
export async function geneLevels(
  { sets, genes }: GeneSets,
  pileups: readonly DmrFile[],
  flanks: Flanks,
  report: Reporter,
): Promise<GeneLevels[]> {
  const ids = [...new Set(sets.flatMap(({ hits }) => [...hits.keys()]))];
  const places = new Map(ids.map((id, place) => [id, place]));
  const index = new SpanIndex();
  for (const [id, place] of places) {
    for (const gene of genes.get(id) ?? []) {
      for (const [region, span] of regionsOf(gene, flanks).entries())
        index.add(place * REGIONS + region, gene.chrom, [span]);
    }
  }
  const sums: Float64Array[][] = [];
  for (const { path } of pileups) {
    const { byCode } = await sumOverGenes(path, { index, count: ids.length * REGIONS }, false, report);
    if (byCode.size > 1) {
      const advice = 'pick one with site-filter --codes, or add them with site-combine --codes';
      throw new InputError(`has the codes ${listSome(byCode.keys())}; ${advice}`, { file: displayName(path) });
    }
    sums.push([...byCode.values()]);
  }
  return sets.map((set) => {
    const own = sums.filter((_, pileup) => haveSameLabels(pileups[pileup], set)).flat();
    const total = (at: number): number => own.reduce((sum, counts) => sum + counts[at], 0);
    const levelOf = (owner: number): number => total(2 * owner) / total(2 * owner + 1);
    const levelsOf = (id: string): number[] =>
      REGION_LABELS.map((_, region) => levelOf((places.get(id) ?? 0) * REGIONS + region));
    return new Map([...set.hits.keys()].map((id) => [id, levelsOf(id)]));
  });
}

interface FigureOptions {
  readonly title?: string | undefined;
  readonly showGeneLabels: boolean;
}

export function heatmapFigures(
  all: GeneSets,
  levels: readonly GeneLevels[],
  { title, showGeneLabels }: FigureOptions,
): Figure[] {
  const [, highest] = extentOf([0, ...levels.flatMap((ofSet) => [...ofSet.values()].flat())]);
  const meanOf = (cells: readonly number[]): number => {
    const known = cells.filter((level) => !Number.isNaN(level));
    return known.length === 0 ? -1 : known.reduce((sum, level) => sum + level) / known.length;
  };

  const figureOf = (set: GeneSet, index: number): Figure => {
    const rows = [...levels[index]]
      .sort((a, b) => meanOf(b[1]) - meanOf(a[1]))
      .map(([id, cells]) => ({ gene: geneLabel(all, id), cells }));
    const values = rows.flatMap(({ gene, cells }) =>
      cells.map((level, region) => ({
        gene,
        region: REGION_LABELS[region],
        value: Number.isNaN(level) ? null : rounded(level),
        text: shown(level),
      })),
    );
    const notes = [
      `${counted(rows.length, 'gene')}, by mean level.`,
      ...(values.some(({ value }) => value === null) ? ['Grey: no data.'] : []),
    ];
    const plot: Plot = (look) => {
      const { height, y } = geneRows(
        rows.map(({ gene }) => gene),
        showGeneLabels,
        look,
      );
      return {
        title: heading(setTitle(set, title), notes),
        width: look.across(70 * REGIONS),
        height,
        data: { values },
        encoding: {
          x: namesAlong('region', REGION_LABELS, {
            ...nameAngle(REGION_LABELS, look.across(70)),
            domain: false,
            ticks: false,
            labelPadding: 5,
          }),
          y,
        },
        layer: cellLayers(['Fraction', 'modified'], [0, rounded(highest)], {
          Gene: 'gene',
          Region: 'region',
          Level: 'text',
        }),
      };
    };
    return { name: setName(set), plot };
  };
  return all.sets.map(figureOf);
}
