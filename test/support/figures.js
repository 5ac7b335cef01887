// Reading charts and drawn figures.
import { Look } from '#lib/plot/look.js';
import { figuresOf } from '#lib/plot/page.js';
import { drawSvg } from '#lib/plot/svg.js';

/** The chart of a page's first figure of this name, at its usual size. */
export const chartOf = (page, name) =>
  figuresOf(page)
    .find((figure) => figure.name === name)
    .plot(new Look());

export const textsIn = async (chart) => textsOf((await drawSvg([{ chart }])).svg);

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** Each text of an SVG, with its lines joined by spaces. */
export function textsOf(svg) {
  return [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, inner]) =>
    inner
      .replaceAll('</tspan><tspan', '</tspan> <tspan')
      .replace(/<[^>]+>/g, '')
      .replace(/&(\w+);/g, (_, name) => ENTITIES[name]),
  );
}

/** All the rows of data in a Vega-Lite chart that have this field. */
export function rowsWith(chart, field) {
  const parts = [chart.layer, chart.vconcat, chart.hconcat].flatMap((list) => list ?? []);
  const own = (chart.data?.values ?? []).filter((row) => field in row);
  return [...own, ...parts.flatMap((part) => rowsWith(part, field))];
}

/** Names that mean something to HTML, JSON, JavaScript or Vega. */
export const AWKWARD_NAMES = [
  '</script><script>alert(1)</script>',
  'R&D "β" l\'été',
  'constructor',
  '__proto__',
  'a.b[0]\\n',
  '<!--',
];
