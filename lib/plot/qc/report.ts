// The page of plot-qc.
import type { NameSummary, QcTable } from '../../formats/any-table/qc-table.js';
import { cellAxis, cellSize } from '../cells.js';
import { correlationChart } from '../correlation.js';
import type { Chart, Figure, PageTable, Page, Panel, Section } from '../page.js';
import {
  colorBy,
  heading,
  modificationLabel,
  namesAlong,
  noRows,
  percent,
  rounded,
  shown,
  tooltip,
  withCommas,
} from '../parts.js';
import type { Samples, Trait } from '../samples.js';
import { pcaChart, screeChart } from './pca.js';

export const QC_FIGURES = ['samples', 'correlation', 'pca', 'variance'] as const;

export interface QcPageOptions {
  readonly title: string;
  /** What colours the PCA when the page opens. */
  readonly colorBy?: Trait | undefined;
}

export function qcPage(qc: QcTable, samples: Samples, options: QcPageOptions): Page {
  const meta = new Map(qc.meta);
  const unit = meta.get('rows') === 'regions' ? 'regions' : 'sites';
  const method =
    `A sample covers those ${unit} where its valid calls number at least ${meta.get('min_valid') ?? 'the minimum given'}. ` +
    `Each correlation is over the ${unit} that both samples cover. For the PCA, each of the ${unit} is centred on ` +
    'the mean of the samples that cover it, and the others are given that mean, which draws a poorly covered sample ' +
    'towards the centre.';
  const sections = qc.summaries.map((summary) => nameSection(summary, samples, unit, options.colorBy));
  return {
    title: options.title,
    sections: [
      { heading: 'Data set', blocks: [dataSetTable(qc, unit), method] },
      { heading: 'Samples', blocks: [sampleTable(qc, samples)] },
      ...(sections.length > 0 ? sections : [noRows(options.title)]),
    ],
  };
}

function dataSetTable({ meta, samples, summaries }: QcTable, unit: string): PageTable {
  const all = (key: string): string[] => meta.flatMap(([name, value]) => (name === key ? [value] : []));
  const rows = [
    ['Samples', withCommas(samples.length)],
    ['Rows', unit],
    ...summaries.map(({ name, sites }) => [`Sites, ${modificationLabel(name)}`, withCommas(sites)]),
    ['Reference', all('reference').join(', ')],
    ['Contigs of known length', all('contig').length > 0 ? withCommas(all('contig').length) : ''],
    ['Context', all('context').join(', ')],
    ['Strands', all('strands').join(', ')],
    ['Made by', all('command').join('\n')],
  ];
  return { rows: rows.filter(([, value]) => value !== '') };
}

function sampleTable({ summaries }: QcTable, { names, order, traits }: Samples): PageTable {
  const measures = summaries.flatMap(({ name }) =>
    ['sites covered', 'mean coverage', 'fraction modified'].map((what) => `${modificationLabel(name)} ${what}`),
  );
  const rows = order.map((index) => [
    names[index],
    ...traits.map(({ values }) => values[index]),
    ...summaries.flatMap(({ sites, samples }) => {
      const { coveredSites, meanCoverage, meanMod } = samples[index];
      return [`${withCommas(coveredSites)} (${percent(coveredSites / sites)})`, shown(meanCoverage), shown(meanMod)];
    }),
  ]);
  return { columns: ['Sample', ...traits.map(({ name }) => name), ...measures], rows };
}

function nameSection(summary: NameSummary, samples: Samples, unit: string, first: Trait | undefined): Section {
  const label = modificationLabel(summary.name);
  const matrix = summary.samples.map(({ correlations }) => correlations);
  return {
    heading: label,
    blocks: [
      { name: 'samples', chart: barChart(`${label}: coverage and level by sample`, summary, samples) },
      { name: 'correlation', chart: correlationChart(`${label}: correlation of samples`, matrix, samples, unit) },
      pcaFigure(`${label}: principal components`, summary, samples, first),
      { name: 'variance', chart: screeChart(`${label}: variance explained`, summary.components) },
    ],
  };
}

function pcaFigure(title: string, { components }: NameSummary, samples: Samples, first: Trait | undefined): Figure {
  const { names, traits, group } = samples;
  const bySample: Trait = { name: 'Sample', values: names, stated: names, levels: names, hasDecimalCommas: false };
  const chosen = first ?? group ?? traits.at(0) ?? bySample;
  const chart = pcaChart(title, components, names, chosen);
  const charts = new Map<string, Chart>();
  for (const trait of [...traits, bySample, chosen]) {
    if (trait === chosen) charts.set(trait.name, chart);
    else if (!charts.has(trait.name)) charts.set(trait.name, pcaChart(title, components, names, trait));
  }
  return { name: 'pca', chart, menu: charts.size > 1 ? { label: 'Colour by', charts } : undefined };
}

function barChart(title: string, summary: NameSummary, { names, order, group }: Samples): Chart {
  const values = summary.samples.map(({ sample, coveredSites, meanCoverage, meanMod }, index) => ({
    sample,
    group: group?.values[index],
    coverage: rounded(meanCoverage),
    covered: rounded((100 * coveredSites) / summary.sites),
    level: rounded(meanMod),
  }));
  const step = cellSize(names.length, 400, 18);
  const ordered = order.map((index) => names[index]);
  const measures = { coverage: 'Mean coverage', covered: 'Sites covered (%)', level: 'Fraction modified' };
  const panel = ([field, label]: [string, string], index: number): Panel => ({
    width: 170,
    height: step * names.length,
    mark: 'bar',
    encoding: {
      y: namesAlong('sample', ordered, index === 0 ? cellAxis(step) : null),
      x: { field, type: 'quantitative', title: label, axis: { tickCount: 4 } },
      ...(group && { color: colorBy('group', group.levels, group.name) }),
      tooltip: tooltip({ Sample: 'sample', [label]: field }),
    },
  });
  return { title: heading(title), data: { values }, hconcat: Object.entries(measures).map(panel) };
}
