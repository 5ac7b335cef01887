// The two ways in which rows of results are coloured: by the direction of their difference, or by their class.
import type { Look } from '../look.js';
import { colorBy } from '../parts.js';
import { FAINT, HIGHER, LOWER, PALETTE } from '../theme.js';
import { type Findings, NO_CLASS, OTHER_CLASS } from './findings.js';
import type { Wording } from './wording.js';

export const callOf = ({ higher, lower }: Wording, difference: number): string => (difference > 0 ? higher : lower);

/** The labels and the usual colours of both directions, and of the rows that are not hits. */
export function callColors({ higher, lower }: Wording, others: string | undefined): [string[], string[]] {
  const entries = [
    [higher, HIGHER],
    ...(lower === higher ? [] : [[lower, LOWER]]),
    ...(others ? [[others, FAINT]] : []),
  ];
  return [entries.map(([label]) => label), entries.map(([, color]) => color)];
}

/** The classes that get a colour, the commonest first. There are none if the table has no annotation. */
export function classesOf({ histograms }: Findings): string[] {
  const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count);
  const all = [...histograms].sort((a, b) => total(b[1]) - total(a[1])).map(([name]) => name);
  const named = all.filter((name) => name !== '' && name !== NO_CLASS && name !== OTHER_CLASS);
  const hasOthers = named.length > PALETTE.length || histograms.has(OTHER_CLASS);
  const kept = hasOthers ? [...named.slice(0, PALETTE.length - 1), OTHER_CLASS] : named;
  return kept.length > 0 && histograms.has(NO_CLASS) ? [...kept, NO_CLASS] : kept;
}

export const classAmong = (name: string, classes: readonly string[]): string =>
  classes.includes(name) ? name : OTHER_CLASS;

export function classColor(field: string, classes: readonly string[], look: Look) {
  const usual = classes.map((name, at) => (name === NO_CLASS ? FAINT : PALETTE[at]));
  return colorBy(field, classes, 'Annotation', look.colorsOf(classes, usual));
}
