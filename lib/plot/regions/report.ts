// The page of plot-regions.
import { correlationPlot } from '../correlation.js';
import type { Figure, Page, Section } from '../page.js';
import { counted, modificationLabel, noRows } from '../parts.js';
import type { Samples } from '../samples.js';
import type { RegionValues } from './collect.js';
import { heatmapPlot } from './heatmap.js';
import { violinChart } from './violin.js';

export const REGION_FIGURES = ['violin', 'correlation', 'heatmap'] as const;

export interface RegionPageOptions {
  readonly title: string;
  readonly field: string;
  readonly heatmap: boolean;
}

export async function regionsPage(values: RegionValues, samples: Samples, options: RegionPageOptions): Promise<Page> {
  const { title, field, heatmap } = options;
  const measure = values.statistic === 'frac' ? 'Fraction modified' : `Mean ${field} calls per site`;
  const sections: Section[] = [];
  for (const summary of values.summaries) {
    const label = modificationLabel(summary.name);
    const blocks: Figure[] = [
      {
        name: 'violin',
        plot: (look) =>
          violinChart(
            `${label} in ${counted(summary.regions, 'region')}`,
            measure,
            summary.distributions,
            samples,
            look,
          ),
      },
      {
        name: 'correlation',
        plot: await correlationPlot(`${label}: correlation of samples`, summary.correlations, samples, 'regions'),
      },
    ];
    if (heatmap)
      blocks.push({
        name: 'heatmap',
        plot: await heatmapPlot(`${label} by region and sample`, measure, summary, samples),
      });
    sections.push({ heading: label, blocks });
  }
  return { title, sections: sections.length > 0 ? sections : [noRows(title)] };
}
