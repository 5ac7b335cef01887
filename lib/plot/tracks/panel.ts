// What the panels of a track figure share.
import type { Limits } from '../../formats/tracks-file/tracks-file.js';
import type { Region, Span } from '../../table/region.js';
import type { Look } from '../look.js';
import type { Layer, Layered } from '../page.js';
import { axisTitle, emptyChart, extentOf, heading, rounded, roundStep, withCommas, zoom } from '../parts.js';
import { GREY, HIGHLIGHT, POINTS_PER_INCH } from '../theme.js';

export interface View {
  readonly region: Region;
  /** The width of a panel, in points. */
  readonly width: number;
  readonly look: Look;
  /** One colour for each group, in all the tracks. */
  readonly colors: ReadonlyMap<string, string>;
  readonly highlights: readonly Span[];
}

interface Framed {
  readonly title: string | undefined;
  /** In inches. */
  readonly height: number;
}

export type Range = readonly [least: number, most: number];

export const heightOf = ({ height }: Framed, { look }: View): number => look.down(height * POINTS_PER_INCH);

export function positionEncoding(field: string, { region, width }: View, title?: string) {
  const labelled = { format: ',d', tickMinStep: 1, tickCount: Math.ceil(width / 120), grid: false, labelOverlap: true };
  const axis = title === undefined ? { ...labelled, grid: true, labels: false, ticks: false, domain: false } : labelled;
  const scale = { domain: [region.start, region.end], nice: false, zero: false };
  return { field, type: 'quantitative' as const, title: title ?? null, scale, axis };
}

/** The limits that a track states, and where it leaves one open, a round number that holds 0 and all the values. */
export function rangeOf({ yMin, yMax }: Limits, values: readonly number[]): Range {
  const [least, most] = extentOf([0, ...values]);
  const step = roundStep((most - least || 0.1) / 5);
  const bottom = yMin ?? Math.min(rounded(step * Math.floor(least / step)), (yMax ?? Infinity) - step);
  return [bottom, yMax ?? Math.max(rounded(step * Math.ceil(most / step)), bottom + step)];
}

export function valueEncoding(field: string, range: Range, points: number, title: string) {
  const scale = { domain: [...range], nice: false, zero: false, padding: 4 };
  const axis = { tickCount: Math.max(2, Math.round(points / 24)), labelOverlap: true };
  return { field, type: 'quantitative' as const, title: axisTitle(title, points), scale, axis };
}

export function zeroLine(y: ReturnType<typeof valueEncoding>): Layer {
  return { data: { values: [{ [y.field]: 0 }] }, mark: { type: 'rule', color: GREY, clip: true }, encoding: { y } };
}

export function panelOf(track: Framed, usualTitle: string, notes: string[], view: View, layer: Layer[]): Layered {
  const title = {
    ...heading(track.title ?? usualTitle, notes, view.width),
    fontSize: 11,
    offset: 5,
    frame: 'group' as const,
  };
  const x = positionEncoding('x', view);
  const shaded: Layer = {
    data: { values: view.highlights.map(({ start, end }) => ({ x: start, x2: end })) },
    // Every panel has this layer, which also listens to the mouse wheel. They share one x scale, so they zoom together.
    params: zoom('zoom', ['x']),
    mark: { type: 'rect', color: HIGHLIGHT, stroke: HIGHLIGHT, clip: true },
    encoding: { x, x2: { field: 'x2' } },
  };
  return { title, width: view.width, height: heightOf(track, view), layer: [shaded, ...layer] };
}

export function emptyPanel(track: Framed, usualTitle: string, why: string, view: View): Layered {
  const { title, layer } = panelOf(track, usualTitle, [], view, []);
  const empty = emptyChart('', why, view.width, 36);
  return { ...empty, title, layer: [...layer, ...empty.layer] };
}

/** A note for values that the track's limits cut off, so that none is lost in silence. */
export function outsideNote(
  values: readonly { readonly y: number | null }[],
  [least, most]: Range,
  what: string,
): string[] {
  const count = values.filter(({ y }) => y !== null && (y < least || y > most)).length;
  return count === 0 ? [] : [`${what} beyond the axis: ${withCommas(count)}.`];
}

/** Puts each item, taken from left to right, in the first row where it meets no other. */
export function packRows<Item extends { readonly left: number; readonly right: number }>(
  items: readonly Item[],
  gap: number,
): (Item & { readonly row: number })[] {
  const rowEnds: number[] = [];
  return items
    .toSorted((a, b) => a.left - b.left)
    .map((item) => {
      const free = rowEnds.findIndex((end) => end <= item.left);
      const row = free < 0 ? rowEnds.length : free;
      rowEnds[row] = item.right + gap;
      return { ...item, row };
    });
}

export const rowCount = (placed: readonly { readonly row: number }[]): number =>
  placed.reduce((most, { row }) => Math.max(most, row + 1), 0);
