// The page of plot-dmr: the answer and the design, then a section for each family, then the methods.
import { DESIGN_KEY, designIn } from '../../formats/dmr/design-line.js';
import type { Reporter } from '../../io/reporter.js';
import { type Meta, requireSamples, type Table } from '../../table/header.js';
import type { Block, Page, PageTable, Plot, Section } from '../page.js';
import { commandsSection, counted, emptyPlot, type Maker, noRows, percent, shown, withCommas } from '../parts.js';
import type { Choices, Results } from './collect.js';
import { describeCriterion, type Findings, type Row } from './findings.js';
import { histogramPlot } from './histogram.js';
import { readHitLevels } from './hit-levels.js';
import { groupingOf, hitPlot } from './hit-plot.js';
import { designRows, designTable, methodsText } from './methods.js';
import { manhattanPlot, volcanoPlot } from './scatter.js';
import { hitsTable, introduceRows, topRows } from './top-hits.js';
import { contrastLabel, familyLabel, wordingFor, wordingOf } from './wording.js';

export const DMR_FIGURES = ['volcano', 'manhattan', 'histogram', 'hit'] as const;

export interface DmrPageOptions extends Choices, Maker {
  readonly title: string;
  readonly labels: number;
  /** The one figure that is wanted. */
  readonly figure?: string | undefined;
  /** The calls that were tested. */
  readonly sites?: { readonly table: Table; readonly file: string } | undefined;
}

export async function dmrPage(results: Results, options: DmrPageOptions, report: Reporter): Promise<Page> {
  const { families, meta } = results;
  const { title, sites } = options;
  const sampleCount = sites ? requireSamples(sites.table.header).length : 0;
  const rows = families.map((findings) => topRows(findings, families.length, sampleCount));
  const plots = sites && families.length > 0 ? await hitPlots(families, rows, sites, report) : [];
  // Tables of several runs may be given together, each with a design of its own.
  const designOf = ({ family }: Findings): string =>
    family.meta.findLast(([key]) => key === DESIGN_KEY)?.[1] ?? String(family.groups);
  const designs = families.filter(
    (findings, at) => families.findIndex((other) => designOf(other) === designOf(findings)) === at,
  );
  const methods = designs.flatMap((findings) => methodsText(findings, options.filterModDifference) ?? []);
  const answers = [
    ...families.map((findings) => answerOf(findings, options)),
    ...designs.flatMap((first) => {
      const ofRun = families.filter((findings) => designOf(findings) === designOf(first));
      return emptyContrasts(first.family.meta, ofRun);
    }),
  ];
  return {
    title,
    sections: [
      families.length > 0 ? { blocks: [...answers, ...designs.map(designTable)] } : emptyOpening(title, meta),
      ...families.map((findings, at) => sectionOf(findings, rows[at], plots.at(at), results, options)),
      ...(methods.length > 0 ? [{ heading: 'Methods', blocks: methods }] : []),
      commandsSection(meta, options),
    ],
  };
}

async function hitPlots(
  families: readonly Findings[],
  rows: readonly (readonly Row[])[],
  { table, file }: NonNullable<DmrPageOptions['sites']>,
  report: Reporter,
): Promise<Plot[]> {
  const wanted = families.map(({ family }, at) => ({ name: family.name, rows: rows[at] }));
  const levels = await readHitLevels(table, file, wanted, report);
  const samples = requireSamples(table.header);
  return families.map((findings, at) =>
    hitPlot(findings, rows[at], levels[at], groupingOf(findings, samples, file, report)),
  );
}

const inSentence = (label: string): string => label.charAt(0).toLowerCase() + label.slice(1);

function answerOf(findings: Findings, { filterModDifference }: Choices): string {
  const { family, tested, hits, higher, lower, unit, criterion, isFiltered, areFound } = findings;
  const wording = wordingFor(family);
  const source = isFiltered ? 'that dmr-filter kept' : areFound ? 'that dmr-find listed' : 'tested';
  const size = filterModDifference ? ` and a difference of at least ${filterModDifference}` : '';
  const answer = `${withCommas(hits)} of the ${counted(tested, unit)} ${source} ${hits === 1 ? 'has' : 'have'} ${describeCriterion(criterion)}${size}`;
  const ways = `: ${withCommas(higher)} ${inSentence(wording.higher)}, and ${withCommas(lower)} ${inSentence(wording.lower)}`;
  return `${familyLabel(family)}. ${answer}${hits > 0 && wording.higher !== wording.lower ? ways : ''}.`;
}

/** A sentence for each contrast that was tested and has no row, since a reader could not tell it from one that was not. */
function emptyContrasts(meta: readonly Meta[], families: readonly Findings[]): string[] {
  const names = families.length > 0 ? new Set(families.map(({ family }) => family.name)) : [undefined];
  const columns = families.at(0)?.family.columns.names ?? [];
  const hasRows = (name: string | undefined, sides: readonly string[]): boolean =>
    families.some(({ family }) => family.name === name && family.groups?.every((group, at) => group === sides[at]));
  return [...names].flatMap((name) =>
    (designIn(meta)?.contrasts ?? [])
      .filter((sides) => !hasRows(name, sides))
      .map(
        (sides) =>
          `${contrastLabel(name, wordingOf(sides, columns))}. This was tested, and the table lists nothing for it.`,
      ),
  );
}

function emptyOpening(title: string, meta: readonly Meta[]): Section {
  const design = designIn(meta);
  return {
    blocks: [...emptyContrasts(meta, []), ...(design ? [{ rows: designRows(design) }] : []), ...noRows(title).blocks],
  };
}

function filterText({ filterQvalue, filterModDifference }: Choices): string {
  const rules = [
    ...(filterQvalue === undefined ? [] : [`q ≤ ${filterQvalue}`]),
    ...(filterModDifference === undefined ? [] : [`|difference| ≥ ${filterModDifference}`]),
  ];
  return rules.join(' and ');
}

function sectionOf(
  findings: Findings,
  rows: readonly Row[],
  hit: Plot | undefined,
  { axis }: Results,
  options: DmrPageOptions,
): Section {
  const title = familyLabel(findings.family);
  const rules = filterText(options);
  const filterNotes = [
    ...(rules === '' ? [] : [`Only ${findings.unit}s with ${rules} are drawn.`]),
    ...(findings.isFiltered ? ['The table has been through dmr-filter.'] : []),
  ];
  const scatter = { title, axis, labels: options.labels, filterNotes };
  // The p-values of regions that were chosen for them say nothing of the test.
  const hasHistogram =
    options.figure === 'histogram' || (!findings.areFound && findings.family.columns.measures.pValue !== undefined);
  const table = (): Block[] =>
    hit
      ? [
          `${introduceRows(findings, rows)} Choose a row to see it below.`,
          { ...hitsTable(findings, rows), chooses: 'hit' },
          { name: 'hit', plot: hit },
        ]
      : [introduceRows(findings, rows), hitsTable(findings, rows)];
  return {
    heading: title,
    blocks: [
      ...(rows.length > 0 ? table() : hit ? [{ name: 'hit', plot: emptyPlot(title, 'There is no hit to draw.') }] : []),
      { name: 'volcano', plot: volcanoPlot(findings, scatter) },
      ...(hasHistogram ? [{ name: 'histogram', plot: histogramPlot(title, findings) }] : []),
      { name: 'manhattan', plot: manhattanPlot(findings, scatter) },
      summaryTable(findings, rules),
    ],
  };
}

function summaryTable({ tested, passing, sites, coverage, unit }: Findings, rules: string): PageTable {
  const among = rules === '' ? '' : ', of those passing';
  const rows = [
    ...(rules === '' ? [] : [[`Passing ${rules}`, `${withCommas(passing)} (${percent(passing / tested)})`]]),
    [`Mean coverage${among}`, shown(coverage / passing)],
    ...(unit === 'site' ? [] : [[`Mean sites in a ${unit}${among}`, shown(sites / passing)]]),
  ];
  return { rows: rows.filter(([, value]) => value !== 'NA') };
}
