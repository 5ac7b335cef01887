import { cellAxis, cellSize } from '../cells.js';
import type { Look } from '../look.js';
import { clamp, namesAlong } from '../parts.js';

/** A y axis with a row for each gene. Rows with no names are squeezed to fit a page. */
export function geneRows(labels: readonly string[], isNamed: boolean, look: Look) {
  const size = cellSize(labels.length, 400, 18);
  const axis = isNamed ? cellAxis(look.down(size)) : { labels: false, ticks: false, domain: false };
  const height = isNamed ? Math.max(40, size * labels.length) : clamp(18 * labels.length, 40, 440);
  return { height: look.down(height), y: { ...namesAlong('gene', labels, axis), title: isNamed ? null : 'Genes' } };
}
