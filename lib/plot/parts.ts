// Pieces that charts share.
import { CODE_OF_LABEL } from '../table/codes.js';
import type { Meta } from '../table/header.js';
import { codeOf } from '../table/names.js';
import type { Layered, Plot, Section } from './page.js';
import { GREY, INK } from './theme.js';

/** Breaks text at spaces into lines that `widthOf` finds to be at most `width` long, where it can. */
export function wrapBy(text: string, width: number, widthOf: (line: string) => number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${word}`) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Breaks text into lines of about `width` characters. */
export const wrap = (text: string, width: number): string[] => wrapBy(text, width, ({ length }) => length);

/** The title of an axis that is `points` long. */
export const axisTitle = (text: string, points: number): string[] => wrap(text, Math.max(10, points / 6));

export interface Heading {
  readonly text: string[];
  readonly subtitle?: string[];
}

/** A title, with notes below it, for a chart of about `width` points. The notes go wherever the image goes. */
export function heading(title: string, notes: readonly string[] = [], width = 480): Heading {
  const text = wrap(title, width / 7.5);
  return notes.length === 0 ? { text } : { text, subtitle: wrap(notes.join(' '), width / 5.2) };
}

/** Stands in for a chart that has nothing to show, and says why. */
export function emptyChart(title: string, why: string, width = 420, height = 100): Layered {
  const text = wrap(why, width / 7);
  return {
    ...(title === '' ? {} : { title: heading(title, [], width) }),
    width,
    height,
    view: { stroke: GREY },
    data: { values: [{}] },
    layer: [{ mark: { type: 'text', text, fontSize: 11, dy: -6.5 * (text.length - 1) } }],
  };
}

export function emptyPlot(title: string, why: string): Plot {
  return (look) => emptyChart(title, why, look.across(420), look.down(100));
}

export const NO_ROWS = 'The table has no rows, so there is nothing to draw.';

export function noRows(title: string): Section {
  return { blocks: [{ name: 'empty', plot: emptyPlot(title, NO_ROWS) }] };
}

export const THRESHOLD_RULE = { type: 'rule' as const, color: INK, strokeDash: [4, 3], strokeWidth: 0.7, clip: true };

export interface Maker {
  readonly version: string;
  /** The command that makes the report. */
  readonly command?: string | undefined;
}

/** The last section of a report. `meta` has the `##` lines of its input. */
export function commandsSection(meta: readonly Meta[], { version, command }: Maker): Section {
  const lines = [...new Set(meta.flatMap(([key, line]) => (key === 'command' ? [line] : [])))].concat(command ?? []);
  return { heading: 'Commands', blocks: [{ lines }, `This report was made by sitepipe ${version}.`] };
}

/** Shows these fields on hover, each under its label. */
export function tooltip(fields: Readonly<Record<string, string>>): { field: string; title: string }[] {
  return Object.entries(fields).map(([title, field]) => ({ field, title }));
}

/** Lets a reader of the report zoom and pan. It belongs on one layer of a chart. The wheel alone scrolls the page. */
export function zoom(name = 'zoom', encodings: ('x' | 'y')[] = ['x', 'y']) {
  const wheel = 'wheel![event.ctrlKey || event.metaKey]';
  return [{ name, select: { type: 'interval' as const, encodings, zoom: wheel }, bind: 'scales' as const }];
}

/** A legend of at most `rows` rows. Vega jumbles a long one that runs down its columns, so it runs across. */
export function legendOf(entries: number, rows = 25) {
  const columns = Math.ceil(entries / rows);
  return columns > 1 ? { columns, direction: 'horizontal' as const, symbolSize: 50 } : {};
}

/** Colours the values of `field`, in the order of `levels`. */
export function colorBy(field: string, levels: readonly string[], title: string | null, colors: readonly string[]) {
  return {
    field,
    type: 'nominal' as const,
    title,
    scale: { domain: [...levels], range: [...colors] },
    legend: legendOf(levels.length),
  };
}

/** Names along an axis, in the given order. */
export function namesAlong(field: string, names: readonly string[], axis: object | null = {}) {
  return { field, type: 'nominal' as const, title: null, scale: { domain: [...names] }, axis };
}

/** For an x axis of names that each have `step` points: level if they fit, else upright. */
export function nameAngle(names: readonly string[], step: number): { labelAngle: number } {
  return { labelAngle: names.every((name) => 6.5 * name.length + 6 <= step) ? 0 : -90 };
}

/** Numbers the labels that repeat, which an axis or a legend would otherwise take for one. */
export function distinct(labels: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return labels.map((label) => {
    const times = (seen.get(label) ?? 0) + 1;
    seen.set(label, times);
    return times === 1 ? label : `${label} [${times}]`;
  });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The least and the greatest finite value; infinities, the wrong way round, if there is none. */
export function extentOf(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

/** Rounds to significant digits, since those that no eye can see would only swell a report. */
export function rounded(value: number, digits = 4): number {
  return Number(value.toPrecision(digits));
}

export function shown(value: number, digits = 4): string {
  if (Number.isNaN(value)) return 'NA';
  const short = rounded(value, digits);
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function percent(fraction: number): string {
  return Number.isNaN(fraction) ? 'NA' : `${(100 * fraction).toFixed(1)}%`;
}

export function locus(chrom: string, start: number, end: number): string {
  return `${chrom}:${withCommas(start)}-${withCommas(end)}`;
}

/** A value of the `name` column as a paper would print it: `m,CG,0` is "5mC (CG,0)". */
export function modificationLabel(name: string): string {
  const code = codeOf(name);
  const label = [...CODE_OF_LABEL].find(([, known]) => known === code)?.[0] ?? (code === '.' ? 'Modification' : code);
  return code === name ? label : `${label} (${name.slice(code.length + 1)})`;
}

/** Joins items as a sentence does. */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Text as a part of a file's name, which it cannot lead out of its folder. */
export function fileNamePart(text: string): string {
  return text.replace(/[^\p{L}\p{N}_+-]/gu, '_').slice(0, 100);
}

/** A value of 0 is drawn as 1e-300, the least that dmr-test writes. */
export const minusLog10 = (significance: number): number => 0 - Math.log10(Math.max(significance, 1e-300));

/** The least of 1, 2, 5, 10, 20 and so on that reaches `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
