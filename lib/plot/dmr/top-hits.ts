// The table of a family's best hits.
import type { PageTable } from '../page.js';
import { capitalised, clamp, counted, locus, shown, withCommas } from '../parts.js';
import { describeCriterion, type Findings, NO_CLASS, type Row } from './findings.js';
import { groupsOf, wordingFor } from './wording.js';

// These bound the size of a report. The families share the rows, and the rows share the levels of samples.
const ROWS = { least: 5, most: 500, all: 2000 };
const LEVELS_IN_ALL = 6000;
/** With no hits, this many of the strongest rows are listed, since a reader will ask what came nearest. */
const NEAR_MISSES = 10;

/** `samples` is the number whose levels are kept for each row. */
export function topRows({ strongest }: Findings, families: number, samples: number): Row[] {
  const most = clamp(Math.floor(Math.min(ROWS.all, LEVELS_IN_ALL / samples) / families), ROWS.least, ROWS.most);
  const hits = strongest.best().filter(({ isHit }) => isHit);
  return (hits.length > 0 ? hits : strongest.best().slice(0, NEAR_MISSES)).slice(0, most);
}

export function introduceRows({ hits: total, unit, criterion }: Findings, rows: readonly Row[]): string {
  if (!rows[0].isHit)
    return `No ${unit} has ${describeCriterion(criterion)}. These came nearest, and may well be chance.`;
  const which =
    rows.length < total
      ? `The ${withCommas(rows.length)} strongest of the ${counted(total, unit)}`
      : `The ${counted(total, unit)}`;
  return `${which} with ${describeCriterion(criterion)}, the strongest first.`;
}

export function hitsTable({ family, criterion, unit }: Findings, rows: readonly Row[]): PageTable {
  const [first, second] = groupsOf(family);
  const level = (value: number): string => (Number.isNaN(value) ? '' : value.toFixed(3));
  const number = (value: number): string => (Number.isNaN(value) ? '' : shown(value, 3));
  const all: [string, (row: Row) => string][] = [
    [capitalised(unit), ({ chrom, start, end }) => locus(chrom, start, end)],
    ['Genes or name', ({ name }) => name],
    ['Annotation', ({ annotation }) => (annotation === NO_CLASS ? '' : annotation)],
    ['Sites', ({ sites }) => (Number.isNaN(sites) || unit === 'site' ? '' : withCommas(sites))],
    [`Level, ${first}`, ({ levels }) => level(levels[0])],
    [`Level, ${second}`, ({ levels }) => level(levels[1])],
    [capitalised(`difference, ${wordingFor(family).difference}`), ({ difference }) => level(difference)],
    ['Score', ({ score }) => number(score)],
    ['p', ({ p }) => number(p)],
    ['q', ({ value }) => (criterion.measure === 'q' ? number(value) : '')],
  ];
  const filled = all.filter(([, cellOf]) => rows.some((row) => cellOf(row) !== ''));
  return {
    columns: ['Rank', ...filled.map(([title]) => title)],
    rows: rows.map((row, index) => [String(index + 1), ...filled.map(([, cellOf]) => cellOf(row))]),
    isSortable: true,
  };
}
