// Pieces that charts share.
import { CODE_OF_LABEL } from '../table/codes.js';
import { codeOf } from '../table/names.js';
import type { Layered, Section } from './page.js';
import { GREY, PALETTE, SEQUENTIAL } from './theme.js';

/** Breaks text at spaces into lines of about `width` characters. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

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

export function noRows(title: string): Section {
  return {
    blocks: [{ name: 'empty', chart: emptyChart(title, 'The table has no rows, so there is nothing to draw.') }],
  };
}

/** Shows these fields on hover, each under its label. */
export function tooltip(fields: Readonly<Record<string, string>>): { field: string; title: string }[] {
  return Object.entries(fields).map(([title, field]) => ({ field, title }));
}

/** Lets a reader of the report zoom and pan. It belongs on one layer of a chart. */
export function zoom(name = 'zoom', encodings: ('x' | 'y')[] = ['x', 'y']) {
  return [{ name, select: { type: 'interval' as const, encodings }, bind: 'scales' as const }];
}

/** A legend of at most `rows` rows. Vega jumbles a long one that runs down its columns, so it runs across. */
export function legendOf(entries: number, rows = 25) {
  const columns = Math.ceil(entries / rows);
  return columns > 1 ? { columns, direction: 'horizontal' as const, symbolSize: 50 } : {};
}

/** Colours the values of `field`, in the order of `levels`. */
export function colorBy(field: string, levels: readonly string[], title: string | null, colors?: readonly string[]) {
  const range = colors ?? (levels.length <= PALETTE.length ? PALETTE.slice(0, levels.length) : undefined);
  return {
    field,
    type: 'nominal' as const,
    title,
    scale: { domain: [...levels], ...(range ? { range: [...range] } : { scheme: SEQUENTIAL }) } as const,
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
