// An axis that lays contigs end to end.
import { textWidth } from './font.js';
import type { Layer } from './page.js';
import { rounded, roundStep } from './parts.js';
import type { Size } from './svg.js';
import { INK, LABEL_SIZE } from './theme.js';

/** The least room between two positions that are written on the axis, in points. */
const TICK_ROOM = 45;
/** The room beyond each end, so that a point there is not cut in half. */
const MARGIN = 5;

export interface Contig {
  readonly name: string;
  readonly index: number;
  start: number;
  end: number;
}

/** The contigs of a table, in order of first appearance, and how far its rows reach on each. */
export class ContigExtents {
  private readonly byName = new Map<string, Contig>();
  private last: Contig | undefined;

  /** Gives the contig's index. */
  add(name: string, start: number, end: number): number {
    let contig = this.last?.name === name ? this.last : this.byName.get(name);
    if (!contig) this.byName.set(name, (contig = { name, index: this.byName.size, start, end }));
    if (start < contig.start) contig.start = start;
    if (end > contig.end) contig.end = end;
    return (this.last = contig).index;
  }

  axis(): GenomeAxis {
    const contigs = [...this.byName.values()];
    let end = 0;
    const offsets = contigs.map((contig) => (end += contig.end) - contig.end);
    return { contigs, offsets, start: contigs.length === 1 ? contigs[0].start : 0, end: Math.max(1, end) };
  }
}

export interface GenomeAxis {
  readonly contigs: readonly Contig[];
  /** For each contig, what to add to its positions. */
  readonly offsets: readonly number[];
  readonly start: number;
  readonly end: number;
}

function textBelow(values: readonly object[], y: number, mark: object): Layer {
  return {
    data: { values: [...values] },
    // Once the figure is zoomed, a text outside it would widen it.
    transform: [{ filter: "inrange(datum.x, domain('x'))" }],
    mark: { type: 'text', clip: false, color: INK, y, ...mark },
    encoding: { x: { field: 'x', type: 'quantitative' }, text: { field: 'text' } },
  };
}

/** The encoding of the field `x`, and the layers that write positions and contigs below a panel, if it `isLabelled`. */
export function genomeEncoding({ contigs, offsets, start, end }: GenomeAxis, size: Size, isLabelled = true) {
  const basesPerPoint = (end - start) / size.width;
  const domain = [start - MARGIN * basesPerPoint, end + MARGIN * basesPerPoint];
  const x = { field: 'x', type: 'quantitative' as const, scale: { domain, nice: false, zero: false } };
  if (contigs.length === 1) {
    const axis = { format: ',d', tickCount: Math.ceil(size.width / 120), labels: isLabelled, labelOverlap: true };
    return { x: { ...x, title: isLabelled ? `Position on ${contigs[0].name} (bp)` : null, axis }, labels: [] };
  }

  // Names are level if all that have room for a name at all fit so. Otherwise they are upright.
  const wide = contigs.filter((contig) => contig.end > (LABEL_SIZE + 1) * basesPerPoint);
  const isLevel =
    wide.length > 0 && wide.every(({ name, end }) => textWidth(name, LABEL_SIZE) + 4 <= end / basesPerPoint);
  let last = -Infinity;
  const names = (isLevel ? wide : contigs).flatMap(({ name, index, end }) => {
    const middle = offsets[index] + end / 2;
    if (middle - last < (LABEL_SIZE + 1) * basesPerPoint) return [];
    return [{ x: (last = middle), text: name }];
  });

  const step = roundStep(TICK_ROOM * basesPerPoint);
  const [unit, unitName] = step >= 1e5 ? [1e6, 'Mb'] : step >= 100 ? [1e3, 'kb'] : [1, 'bp'];
  const ticks = (isLevel ? wide : []).flatMap(({ index, end }) =>
    Array.from({ length: Math.max(0, Math.floor(end / step - 0.3)) }, (_, tick) => ({
      x: offsets[index] + (tick + 1) * step,
      text: String(rounded(((tick + 1) * step) / unit)),
    })),
  );
  const edges = offsets.filter((_, index) => contigs[index].end > 3 * basesPerPoint);
  const hasTicks = isLabelled && ticks.length > 0;
  const axis = {
    values: [...edges, ...ticks.map((tick) => tick.x)],
    labels: false,
    grid: false,
    ...(hasTicks && { titlePadding: 32 }),
  };
  const turn = isLevel ? { baseline: 'top' } : { angle: 270, align: 'right' };
  const labels = [
    textBelow(ticks, size.height + 7, { baseline: 'top' }),
    textBelow(names, size.height + (hasTicks ? 20 : 7), turn),
  ];
  return { x: { ...x, title: hasTicks ? `Position (${unitName})` : null, axis }, labels: isLabelled ? labels : [] };
}
