// The figures of plot-dotplot: where the DMRs lie in the promoter, body and enhancer of each gene of a set.
import type { Flanks } from '../../genes/regions.js';
import type { Look } from '../look.js';
import type { Figure, Layered } from '../page.js';
import { axisTitle, counted, heading, rounded, tooltip } from '../parts.js';
import { GREY, ORANGE } from '../theme.js';
import { geneRows } from './gene-rows.js';
import { geneLabel, type GeneSet, type GeneSets, REGION_LABELS, setName, setTitle } from './gene-sets.js';

const BINS = 20;
const AXIS_TITLES = ["Bases from the gene's start", 'Percent through the gene', "Bases past the gene's end"];

interface FigureOptions extends Flanks {
  readonly title?: string | undefined;
  readonly showGeneLabels: boolean;
}

/** The twentieths of a region that hold a DMR in at least half of the genes, and in two or more. */
export function consensusBins({ hits }: GeneSet, region: number, [from, to]: readonly number[]) {
  const width = (to - from) / BINS;
  const genes = new Array<number>(BINS).fill(0);
  for (const ofGene of hits.values()) {
    const positions = ofGene.flatMap((hit) => (hit.region === region ? [hit.position] : []));
    for (const bin of new Set(positions.map((position) => Math.min(BINS - 1, Math.floor((position - from) / width)))))
      genes[bin]++;
  }
  const least = Math.max(2, hits.size / 2);
  return genes.flatMap((count, bin) =>
    count >= least ? [{ x: from + bin * width, x2: from + (bin + 1) * width, count }] : [],
  );
}

export function dotplotFigure(set: GeneSet, all: GeneSets, options: FigureOptions): Figure {
  const ranges = [
    [-options.promoterSize, 0],
    [0, 100],
    [0, options.enhancerSize],
  ];
  const genes = [...set.hits].map(([id, hits]) => ({ gene: geneLabel(all, id), hits }));
  const shaded = ranges.map((range, region) => consensusBins(set, region, range));

  const panel = (label: string, region: number, look: Look): Layered => {
    const { height, y } = geneRows(
      genes.map(({ gene }) => gene),
      options.showGeneLabels,
      look,
    );
    const values = genes.flatMap(({ gene, hits }) =>
      hits.filter((hit) => hit.region === region).map(({ position, at }) => ({ gene, x: rounded(position, 6), at })),
    );
    const [from, to] = ranges[region];
    const scale = { domain: [from, to], padding: 6, nice: false };
    const x = {
      field: 'x',
      type: 'quantitative' as const,
      title: axisTitle(AXIS_TITLES[region], look.across(180)),
      scale,
      axis: { values: [from, (from + to) / 2, to] },
    };
    const rows = {
      ...y,
      axis: { ...y.axis, grid: options.showGeneLabels, ...(region > 0 && { labels: false }) },
      title: region === 0 ? y.title : null,
    };
    return {
      title: { text: label, anchor: 'middle', frame: 'group', fontSize: 11, offset: 5 },
      width: look.across(180),
      height,
      view: { stroke: GREY },
      layer: [
        {
          data: { values: shaded[region] },
          mark: { type: 'rect', color: ORANGE, opacity: 0.35 },
          encoding: { x, x2: { field: 'x2' }, tooltip: tooltip({ Genes: 'count' }) },
        },
        {
          data: { values },
          mark: { type: 'circle', color: look.colorsOf(['DMR'])[0], size: genes.length > 100 ? 8 : 30, opacity: 0.85 },
          encoding: { x, y: rows, tooltip: tooltip({ Gene: 'gene', DMR: 'at', Position: 'x' }) },
        },
      ],
    };
  };
  const notes = [`${counted(genes.length, 'gene')}; a dot for the middle of each DMR.`];
  if (shaded.flat().length > 0) notes.push('Shaded: twentieths where at least half of the genes have one.');
  const title = heading(setTitle(set, options.title), notes, 600);
  return {
    name: setName(set),
    plot: (look) => ({ title, spacing: 14, hconcat: REGION_LABELS.map((label, region) => panel(label, region, look)) }),
  };
}
