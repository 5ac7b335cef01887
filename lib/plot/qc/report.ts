// The page of plot-qc: the samples to look at, a table of all, a section for each code, and how it was made.
import type { NameSummary, QcTable } from '../../formats/any-table/qc-table.js';
import type { Concern } from '../../sites/qc-concerns.js';
import { cellAxis, cellSize } from '../cells.js';
import { correlationPlot } from '../correlation.js';
import type { Block, Figure, Page, PageTable, Panel, Plot, Section } from '../page.js';
import {
  axisTitle,
  capitalised,
  commandsSection,
  counted,
  heading,
  type Maker,
  modificationLabel,
  namesAlong,
  noRows,
  percent,
  rounded,
  shown,
  tooltip,
  withCommas,
} from '../parts.js';
import { groupColor, type Samples, UNKNOWN } from '../samples.js';
import { distributionsPlot } from './distributions.js';
import { allConcerns, kindsOf, type Measures, measuresOf, unitOf } from './measures.js';
import { pcaPlot, type Scores, screePlot } from './pca.js';

export const QC_FIGURES = ['samples', 'distributions', 'correlation', 'pca', 'variance'] as const;

export async function qcPage(
  qc: QcTable,
  samples: Samples,
  options: Maker & { readonly title: string },
): Promise<Page> {
  const { title } = options;
  const concerns = allConcerns(
    qc,
    samples.group?.values.map((label) => (label === UNKNOWN ? undefined : label)),
  );
  const marked = new Set([...concerns.keys()].filter((sample) => concerns[sample].length > 0));
  const sections: Section[] = [];
  for (const summary of qc.summaries) sections.push(await nameSection(qc, summary, samples, marked));
  return {
    title,
    sections: [
      sections.length > 0 ? { heading: 'Samples to look at', blocks: verdict(qc, samples, concerns) } : noRows(title),
      { heading: 'Samples', blocks: [sampleTable(qc, samples, concerns)] },
      ...sections,
      { heading: 'Data set', blocks: [dataSetTable(qc), methodText(qc)] },
      commandsSection(qc.meta, options),
    ],
  };
}

function verdict(qc: QcTable, { names, order, group }: Samples, concerns: readonly (readonly Concern[])[]): Block[] {
  const rows = order.flatMap((sample) => {
    const reasons = concerns[sample].map(({ kind, detail }) => `${capitalised(kind)}: ${detail}.`);
    return reasons.length > 0 ? [[names[sample], reasons.join('\n')]] : [];
  });
  const unit = unitOf(qc);
  const among = group ? `Levels and correlations are compared within the groups of ${group.name}.` : '';
  const limits = [
    names.length < 3 ? 'With fewer than three samples, levels and correlations cannot be judged.' : among,
    'Each sample is judged against the others, so a fault that all of them share does not show here.',
    unit === 'sites'
      ? ''
      : `The table was summed into ${unit}, where missing sites show only as a lower depth; run sample-qc on single sites to count them.`,
  ];
  const answer =
    rows.length > 0
      ? `${withCommas(rows.length)} of ${counted(names.length, 'sample')} ${rows.length === 1 ? 'stands' : 'stand'} out from the others.`
      : `None of the ${counted(names.length, 'sample')} stands out in coverage, depth, level or likeness to the others.`;
  return [answer, ...(rows.length > 0 ? [{ rows }] : []), limits.filter(Boolean).join(' ')];
}

function methodText(qc: QcTable): string {
  const unit = unitOf(qc);
  return (
    `A sample covers those ${unit} where its valid calls number at least ${new Map(qc.meta).get('min_valid') ?? 'the minimum given'}. ` +
    `Each correlation is over the ${unit} that both samples cover. For the PCA, each of the ${unit} is centred on ` +
    'the mean of the samples that cover it, and the others are given that mean, which draws a poorly covered sample ' +
    'towards the centre.'
  );
}

function dataSetTable(qc: QcTable): PageTable {
  const { meta, samples, summaries } = qc;
  const all = (key: string): string[] => meta.flatMap(([name, value]) => (name === key ? [value] : []));
  const rows = [
    ['Samples', withCommas(samples.length)],
    ['Measured over', unitOf(qc)],
    ...summaries.map(({ name, sites }) => [`Sites, ${modificationLabel(name)}`, withCommas(sites)]),
    ['Reference', all('reference').join(', ')],
    ['Assay', all('assay').join(', ')],
    ['Contigs of known length', all('contig').length > 0 ? withCommas(all('contig').length) : ''],
    ['Context', all('context').join(', ')],
    ['Strands', all('strands').join(', ')],
  ];
  return { rows: rows.filter(([, value]) => value !== '') };
}

function sampleTable(
  qc: QcTable,
  { names, order, traits }: Samples,
  concerns: readonly (readonly Concern[])[],
): PageTable {
  type Column = readonly [title: string, cells: readonly string[]];
  const all = qc.summaries.map((summary) => ({ label: modificationLabel(summary.name), ...measuresOf(qc, summary) }));
  const coverage = all.map(({ coveredTitle, depthTitle, total, covered, depths }): Column[] => [
    [coveredTitle, covered.map((count) => `${withCommas(count)} (${percent(count / total)})`)],
    [depthTitle, depths.map((depth) => shown(depth))],
  ]);
  // The codes of one base have the same coverage.
  const isShared = new Set(coverage.map((columns) => JSON.stringify(columns))).size === 1;
  const columns: Column[] = [
    ['Sample', names],
    ...(concerns.some((own) => own.length > 0) ? [['Concerns', concerns.map(kindsOf)] as const] : []),
    ...(isShared
      ? coverage[0]
      : coverage.flatMap((own, code) => own.map(([title, cells]): Column => [`${title}, ${all[code].label}`, cells]))),
    ...all.map(({ label, levels }): Column => [`Fraction ${label}`, levels.map((level) => shown(level))]),
    ...traits.map(({ name, values }): Column => [name, values]),
  ];
  return {
    columns: columns.map(([title]) => title),
    rows: order.map((sample) => columns.map(([, cells]) => cells[sample])),
    isSortable: true,
  };
}

async function nameSection(
  qc: QcTable,
  summary: NameSummary,
  samples: Samples,
  marked: ReadonlySet<number>,
): Promise<Section> {
  const [label, unit] = [modificationLabel(summary.name), unitOf(qc)];
  const matrix = summary.samples.map(({ correlations }) => correlations);
  const { components } = summary;
  return {
    heading: label,
    blocks: [
      { name: 'samples', plot: barPlot(`${label}: coverage and level by sample`, measuresOf(qc, summary), samples) },
      {
        name: 'distributions',
        plot: distributionsPlot(`${label}: depth and level over the ${unit}`, summary, samples, unit, marked),
      },
      { name: 'correlation', plot: await correlationPlot(`${label}: correlation of samples`, matrix, samples, unit) },
      pcaFigure(`${label}: principal components`, { components, names: samples.names, marked }, samples),
      { name: 'variance', plot: screePlot(`${label}: variance explained`, components) },
    ],
  };
}

function pcaFigure(title: string, scores: Scores, { traits, group, colorBy }: Samples): Figure {
  const chosen = colorBy ?? group ?? traits.at(0);
  const plot = pcaPlot(title, scores, chosen);
  const plots = new Map<string, Plot>();
  for (const trait of chosen ? [...traits, chosen] : []) {
    if (trait === chosen) plots.set(trait.name, plot);
    else if (!plots.has(trait.name)) plots.set(trait.name, pcaPlot(title, scores, trait));
  }
  return { name: 'pca', plot, menu: plots.size > 1 ? { label: 'Colour by', plots } : undefined };
}

function barPlot(title: string, measures: Measures, { names, order, group }: Samples): Plot {
  const values = names.map((sample, index) => ({
    sample,
    group: group?.values[index],
    depth: rounded(measures.depths[index]),
    covered: rounded((100 * measures.covered[index]) / measures.total),
    level: rounded(measures.levels[index]),
  }));
  const ordered = order.map((index) => names[index]);
  const titles = { covered: `${measures.coveredTitle} (%)`, depth: measures.depthTitle, level: 'Fraction modified' };
  return (look) => {
    const [width, step] = [look.across(170), look.down(cellSize(names.length, 400, 18))];
    const panel = ([field, label]: [string, string], index: number): Panel => ({
      width,
      height: step * names.length,
      mark: 'bar',
      encoding: {
        y: namesAlong('sample', ordered, index === 0 ? cellAxis(step) : null),
        x: { field, type: 'quantitative', title: axisTitle(label, width), axis: { tickCount: 4, labelOverlap: true } },
        color: group ? groupColor(group, look) : { value: look.colorsOf(['samples'])[0] },
        tooltip: tooltip({ Sample: 'sample', [label]: field }),
      },
    });
    return { title: heading(title), data: { values }, hconcat: Object.entries(titles).map(panel) };
  };
}
