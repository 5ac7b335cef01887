// What the panels of a track figure share.
import type { Region } from '../../table/region.js';
import type { Layer, Layered } from '../page.js';
import { emptyChart, heading, wrap, zoom } from '../parts.js';
import { GREY, POINTS_PER_INCH } from '../theme.js';

export interface View {
  readonly region: Region;
  /** The width of a panel, in points. */
  readonly width: number;
}

interface Framed {
  readonly title: string | undefined;
  readonly height: number;
}

interface Ranged extends Framed {
  readonly yMin: number;
  readonly yMax: number;
}

export function positionEncoding(field: string, { region, width }: View, title?: string) {
  const labelled = { format: ',d', tickMinStep: 1, tickCount: Math.ceil(width / 120), grid: false, labelOverlap: true };
  const axis = title === undefined ? { ...labelled, grid: true, labels: false, ticks: false, domain: false } : labelled;
  const scale = { domain: [region.start, region.end], nice: false, zero: false };
  return { field, type: 'quantitative' as const, title: title ?? null, scale, axis };
}

export function valueEncoding(field: string, { yMin, yMax, height }: Ranged, title: string) {
  const points = height * POINTS_PER_INCH;
  const scale = { domain: [yMin, yMax], nice: false, zero: false, padding: 4 };
  const axis = { tickCount: Math.max(2, Math.round(points / 24)), labelOverlap: true };
  return { field, type: 'quantitative' as const, title: wrap(title, Math.max(10, points / 6)), scale, axis };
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
  // Every panel has an empty layer that listens to the mouse wheel. The panels share one x scale, so they zoom
  // together.
  const zoomLayer: Layer = {
    data: { values: [] },
    params: zoom('zoom', ['x']),
    mark: 'point',
    encoding: { x: positionEncoding('x', view) },
  };
  return { title, width: view.width, height: track.height * POINTS_PER_INCH, layer: [...layer, zoomLayer] };
}

export function emptyPanel(track: Framed, usualTitle: string, why: string, view: View): Layered {
  const { title, layer } = panelOf(track, usualTitle, [], view, []);
  const empty = emptyChart('', why, view.width, 36);
  return { ...empty, title, layer: [...layer, ...empty.layer] };
}

/** A note for values that the track's limits cut off, so that none is lost in silence. */
export function outsideNote(
  values: readonly { readonly y: number | null }[],
  { yMin, yMax }: Ranged,
  what: string,
): string[] {
  const count = values.filter(({ y }) => y !== null && (y < yMin || y > yMax)).length;
  return count === 0 ? [] : [`${what} beyond the axis: ${count}.`];
}
