// The chart of plot-venn: how many genes have a negative DMR in either of two modifications, or in both.
import { GENE_REGIONS } from '../../formats/dmr/columns.js';
import type { GeneHits } from '../../genes/hits.js';
import type { Reporter } from '../../io/reporter.js';
import type { Look } from '../look.js';
import type { Chart, Layer } from '../page.js';
import { colorBy, emptyChart, heading, namesAlong, withCommas } from '../parts.js';
import { REGION_LABELS } from './gene-sets.js';

const [PANEL_WIDTH, PANEL_HEIGHT, DIAMETER] = [180, 120, 100];
/** How far a circle lies from the middle, in diameters. */
const CENTRE_OFFSET = 0.26;

export interface VennPanel {
  readonly manifestation: string;
  readonly region: string;
  /** Genes of the first modification alone, of both, and of the second alone. */
  readonly counts: readonly [number, number, number];
}

export function vennPanels(hits: GeneHits, pair: readonly [string, string], report: Reporter): VennPanel[] {
  return hits.manifestations.flatMap((manifestation) =>
    GENE_REGIONS.flatMap((region, index): VennPanel[] => {
      const sets = hits.negativeInEach(manifestation, region, pair, report);
      if (!sets) return [];
      const [a, b] = sets;
      const both = [...a].filter((id) => b.has(id)).length;
      return [{ manifestation, region: REGION_LABELS[index], counts: [a.size - both, both, b.size - both] }];
    }),
  );
}

export function vennChart(
  title: string,
  panels: readonly VennPanel[],
  pair: readonly [string, string],
  look: Look,
): Chart {
  if (panels.length === 0) return emptyChart(title, `No manifestation has a file of both ${pair[0]} and ${pair[1]}.`);
  if (panels.every(({ counts }) => counts.every((count) => count === 0)))
    return emptyChart(title, 'No gene has such a DMR.');
  const manifestations = [...new Set(panels.map(({ manifestation }) => manifestation))];
  const axis = { domain: false, ticks: false, labelAngle: 0, labelFontSize: 11 };
  const placed = (field: string, names: readonly string[], orient: string) => {
    const along = namesAlong(field, names, { ...axis, orient });
    return { ...along, scale: { ...along.scale, type: 'band' as const, padding: 0 } };
  };
  const [width, height] = [look.across(PANEL_WIDTH), look.downInStep(PANEL_HEIGHT)];
  const diameter = DIAMETER * Math.min(width / PANEL_WIDTH, height / PANEL_HEIGHT);
  const circles = pair.map((modification, side): Layer => ({
    data: { values: panels.map((panel) => ({ ...panel, modification })) },
    mark: { type: 'circle', size: diameter ** 2, opacity: 0.35, xOffset: (2 * side - 1) * CENTRE_OFFSET * diameter },
    encoding: {
      color: {
        ...colorBy('modification', pair, null, look.colorsOf(pair)),
        legend: { symbolSize: 150, symbolOpacity: 0.35 },
      },
    },
  }));
  const numbers = [-1, 0, 1].map((side, part): Layer => ({
    data: { values: panels.map((panel) => ({ ...panel, text: withCommas(panel.counts[part]) })) },
    mark: { type: 'text', fontSize: 12, dx: (side * diameter) / 2 },
    encoding: { text: { field: 'text' } },
  }));
  return {
    title: heading(title, ['Numbers of genes. Areas are not to scale.'], 600),
    width: width * REGION_LABELS.length,
    height: height * manifestations.length,
    encoding: { x: placed('region', REGION_LABELS, 'top'), y: placed('manifestation', manifestations, 'left') },
    layer: [...circles, ...numbers],
  };
}
