// The page of plot-dmr, which has a section for each family.
import type { Family } from '../../formats/dmr/results.js';
import type { PageTable, Page, Section } from '../page.js';
import { modificationLabel, noRows, percent, shown, withCommas } from '../parts.js';
import { drawnNote, groupsOf, histogramChart, volcanoChart } from './charts.js';
import { type Filters, type Findings, USUAL_THRESHOLD } from './collect.js';

export const DMR_FIGURES = ['volcano', 'histogram'] as const;

export function familyLabel({ contrast, fileName }: Family): string {
  if (!contrast) return fileName;
  return `${modificationLabel(contrast.name)}: ${contrast.groups[1]} vs ${contrast.groups[0]}`;
}

export function dmrPage(title: string, all: readonly Findings[], filters: Filters): Page {
  return { title, sections: all.length > 0 ? all.map((findings) => sectionOf(findings, filters)) : [noRows(title)] };
}

function filterText({ filterQvalue, filterModDifference }: Filters): string {
  const rules = [
    ...(filterQvalue === undefined ? [] : [`q ≤ ${filterQvalue}`]),
    ...(filterModDifference === undefined ? [] : [`|difference| ≥ ${filterModDifference}`]),
  ];
  return rules.join(' and ');
}

function sectionOf(findings: Findings, filters: Filters): Section {
  const label = familyLabel(findings.family);
  const rules = filterText(filters);
  const threshold = filters.filterQvalue ?? USUAL_THRESHOLD;
  const notes = rules === '' ? [] : [`Only rows with ${rules} are drawn.`];
  return {
    heading: label,
    blocks: [
      summaryTable(findings, rules, threshold),
      ...(findings.bins.length > 0 ? [`${drawnNote(findings)} The summary and the histogram count every row.`] : []),
      { name: 'volcano', chart: volcanoChart(label, findings, threshold, notes) },
      { name: 'histogram', chart: histogramChart(label, findings) },
    ],
  };
}

function summaryTable(findings: Findings, rules: string, threshold: number): PageTable {
  const { family, tested, passing, higher, lower, sites, coverage, hasQValues } = findings;
  const [first, second] = groupsOf(family);
  const among = rules === '' ? '' : ', of those passing';
  const level = `${hasQValues ? 'q' : 'unadjusted p'} ≤ ${threshold}`;
  return {
    rows: [
      ['Reference group', first],
      ['Test group', second],
      [family.areFound ? 'Regions' : 'Rows tested', withCommas(tested)],
      ...(rules === '' ? [] : [[`Passing ${rules}`, `${withCommas(passing)} (${percent(passing / tested)})`]]),
      [`Higher in the test group at ${level}${among}`, withCommas(higher)],
      [`Lower in the test group at ${level}${among}`, withCommas(lower)],
      [`Mean coverage${among}`, shown(coverage / passing)],
      [`Mean sites in a row${among}`, shown(sites / passing)],
    ],
  };
}
