// Draws Vega-Lite charts as SVG, with no browser.
import type * as Vega from 'vega';
import { textWidth } from './font.js';
import type { Chart } from './page.js';
import { THEME } from './theme.js';

export interface Drawing {
  readonly svg: string;
  /** The width and the height are in points. */
  readonly width: number;
  readonly height: number;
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

async function drawChart(chart: Chart): Promise<Drawing> {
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

/** Draws charts one below another. */
export async function drawSvg(charts: readonly Chart[]): Promise<Drawing> {
  let [body, width, height] = ['', 0, 0];
  for (const chart of charts) {
    const part = await drawChart(chart);
    body += `<g transform="translate(0,${height})">${part.svg}</g>`;
    width = Math.max(width, part.width);
    height += part.height;
  }
  const size = `width="${width}" height="${height}"`;
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">`;
  // XML has no way to write most control characters.
  const legal = body.replace(/\p{Cc}/gu, '\ufffd');
  // Smoothed edges would leave pale seams between the cells of a heatmap.
  const text = legal.replaceAll(
    '<g class="mark-rect role-mark',
    '<g shape-rendering="crispEdges" class="mark-rect role-mark',
  );
  return { svg: `${opening}<rect ${size} fill="white"/>${text}</svg>\n`, width, height };
}
