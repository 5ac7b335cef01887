// Draws Vega-Lite charts as SVG, with no browser.
import type * as Vega from 'vega';
import { textWidth } from './font.js';
import type { Chart } from './page.js';
import { THEME } from './theme.js';

/** In points. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Drawing extends Size {
  readonly svg: string;
}

interface TextItem {
  readonly fontSize?: number;
  readonly fontWeight?: string;
}

/** Vega has this hook, but its declarations do not. */
interface Measuring {
  readonly textMetrics: { width(item: TextItem, text: string | number | null): number };
}

export async function compileChart(chart: Chart): Promise<Vega.Spec> {
  const [{ compile }, { logger, None }] = await Promise.all([import('vega-lite'), import('vega')]);
  const { spec } = compile(chart, { config: THEME, logger: logger(None) });
  // A legend of colour and shape repeats its scale's labels, and Vega parses those as code, failing on "constructor".
  for (const legend of spec.legends ?? []) if (legend.shape !== undefined) delete legend.values;
  return spec;
}

/** Gives what goes inside an `<svg>` element. */
export async function drawChart(chart: Chart): Promise<Drawing> {
  const vega = await import('vega');
  // Without a canvas Vega would guess widths from the number of letters.
  (vega as unknown as Measuring).textMetrics.width = ({ fontSize = 11, fontWeight }, text) =>
    textWidth(String(text ?? '').trim(), fontSize, fontWeight === 'bold');

  // Vega logs an error and goes on, which would leave a figure with parts missing.
  const errors: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]) => errors.push(error));
  const view = new vega.View(vega.parse(await compileChart(chart)), { renderer: 'none', logger });
  const svg = await view.toSVG();
  view.finalize();
  if (errors.length > 0) throw new Error(`cannot draw the figure: ${String(errors[0])}`);
  const [opening, width, height] = /^<svg[^>]* width="([\d.]+)" height="([\d.]+)"[^>]*>/.exec(svg) ?? [''];
  return { svg: svg.slice(opening.length, -'</svg>'.length), width: Number(width), height: Number(height) };
}

/** A chart that is to be enlarged by `scale`, and then to take this room, where that is given. */
export interface Fitted extends Partial<Size> {
  readonly chart: Chart;
  readonly scale?: number;
}

/** Draws charts one below another. Programs take an SVG with no `unit` for pixels, which makes it a quarter smaller. */
export async function drawSvg(charts: readonly Fitted[], unit: '' | 'pt' = ''): Promise<Drawing> {
  let [body, width, height] = ['', 0, 0];
  for (const { chart, scale = 1, ...room } of charts) {
    const part = await drawChart(chart);
    body += `<g transform="translate(0,${height}) scale(${scale})">${part.svg}</g>`;
    width = Math.max(width, room.width ?? scale * part.width);
    height += room.height ?? scale * part.height;
  }
  const size = `width="${width}${unit}" height="${height}${unit}" viewBox="0 0 ${width} ${height}"`;
  const paper = `<rect width="${width}" height="${height}" fill="white"/>`;
  // XML has no way to write most control characters.
  const legal = body.replace(/\p{Cc}/gu, '\ufffd');
  // Smoothed edges would leave pale seams between the cells of a heatmap.
  const text = legal.replaceAll(
    '<g class="mark-rect role-mark',
    '<g shape-rendering="crispEdges" class="mark-rect role-mark',
  );
  return { svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${paper}${text}</svg>\n`, width, height };
}
