// The track of single reads: a line for each read, and a mark for each of its calls.
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import type { Layer, Layered } from '../page.js';
import { clamp, colorBy, counted, locus, modificationLabel, tooltip, withCommas } from '../parts.js';
import { INK, POINTS_PER_INCH } from '../theme.js';
import { emptyPanel, packRows, panelOf, positionEncoding, rowCount, type View } from './panel.js';
import { callsOf, OTHERWISE_MODIFIED, type ReadGroup, type RegionReads, UNSURE } from './read-reads.js';

const MOST_MARKS = 40_000;
/** The room above each group for its name, in points. */
const HEADING = 17;
const ROW = { least: 3.5, most: 7 };
const COLORS = [INK, '#9970ab', '#a6cee3'];

type Call = ReturnType<typeof callsOf>[number];

/** One call for each stretch of `size` bases: the commonest kind, and of equally common ones, that which came first. */
function binned(calls: readonly Call[], size: number): Call[] {
  const bins = new Map<number, number[]>();
  for (const { position, kind } of calls) {
    const bin = Math.floor(position / size);
    if (!bins.get(bin)?.push(kind)) bins.set(bin, [kind]);
  }
  return [...bins].map(([bin, kinds]) => {
    const count = (kind: number): number => kinds.filter((other) => other === kind).length;
    return {
      position: Math.floor((bin + 0.5) * size),
      kind: [...new Set(kinds)].sort((a, b) => count(b) - count(a))[0],
    };
  });
}

function groupHeading({ label, count, reads }: ReadGroup): string {
  return `${label} (${reads.length < count ? `${reads.length} of ` : ''}${counted(count, 'read')})`;
}

export function readsPanel(track: TrackOf<'reads'>, { code, groups }: RegionReads, view: View): Layered {
  const label = modificationLabel(code);
  const title = `${label} in single reads`;
  if (groups.length === 0) return emptyPanel(track, title, 'No read lies in this region.', view);
  const { region, width, look } = view;
  const basesPerPoint = (region.end - region.start) / width;
  const packed = groups.map(({ reads }) =>
    packRows(
      reads.map((read) => ({ read, left: read.start, right: read.end })),
      4 * basesPerPoint,
    ),
  );
  const rows = packed.reduce((sum, placed) => sum + rowCount(placed), 0);
  const step = look.down(clamp((track.height * POINTS_PER_INCH - HEADING * groups.length) / rows, ROW.least, ROW.most));

  let bottom = 0;
  const tops = packed.map((placed) => (bottom += HEADING + step * rowCount(placed)) - step * rowCount(placed));
  const drawn = packed.flatMap((placed, group) =>
    placed.map(({ read, row }) => ({
      read,
      y: Number((tops[group] + step * (row + 0.5)).toFixed(1)),
      calls: callsOf(read, code),
    })),
  );
  const all = drawn.reduce((sum, { calls }) => sum + calls.length, 0);
  const passing = drawn.map(({ calls }) => calls.filter(({ kind }) => kind !== UNSURE));
  const total = passing.reduce((sum, calls) => sum + calls.length, 0);
  const binSize = total > MOST_MARKS ? Math.ceil(((region.end - region.start) * rows) / MOST_MARKS) : 1;

  const kinds = [label, 'Other modification', 'Unmodified'];
  const marks = drawn.flatMap(({ y }, index) =>
    (binSize > 1 ? binned(passing[index], binSize) : passing[index]).map(({ position, kind }) => ({
      x: position,
      y,
      kind,
    })),
  );
  // Dots that overlap would hide each other, so where calls are dense each is a line as thin as its share of the read.
  const bases = drawn.reduce(
    (sum, { read }) => sum + Math.min(read.end, region.end) - Math.max(read.start, region.start),
    0,
  );
  const [spacing, size] = [bases / basesPerPoint / marks.length, Math.min(0.85 * step, 5)];
  const mark =
    spacing >= size
      ? ({ type: 'circle', size: size ** 2 } as const)
      : ({ type: 'tick', orient: 'vertical', size, thickness: Math.max(0.3, spacing) } as const);
  // Lines too thin to tell apart would otherwise cover the rarer modified calls.
  if (mark.type === 'tick') marks.sort((a, b) => b.kind - a.kind);
  const shown = [...kinds.keys()].filter(
    (kind) => kind !== OTHERWISE_MODIFIED || marks.some((mark) => mark.kind === kind),
  );
  const legend = shown.map((kind) => kinds[kind]);
  const y = { field: 'y', type: 'quantitative', scale: null, axis: null } as const;
  const x = positionEncoding('x', view);
  const lines = drawn.map(({ read: { name, start, end, isReverse }, y }) => ({
    x: start,
    x2: end,
    y,
    name,
    at: `${locus(region.chrom, start, end)} ${isReverse ? '-' : '+'}`,
  }));
  const layers: Layer[] = [
    {
      data: { values: lines },
      mark: { type: 'rule', color: '#e6e6e6', strokeWidth: Math.min(2, step / 2), clip: true },
      encoding: { x, x2: { field: 'x2' }, y, tooltip: tooltip({ Read: 'name', Place: 'at' }) },
    },
    {
      data: { values: marks },
      transform: [
        {
          lookup: 'kind',
          from: { data: { values: kinds.map((call, kind) => ({ kind, call })) }, key: 'kind', fields: ['call'] },
        },
      ],
      mark: { ...mark, opacity: 1, clip: true },
      encoding: {
        x,
        y,
        color: {
          ...colorBy(
            'call',
            legend,
            null,
            look.namedColors(
              legend,
              shown.map((kind) => COLORS[kind]),
            ),
          ),
          legend: { symbolSize: 60 },
        },
        tooltip: [...tooltip({ Call: 'call' }), { field: 'x', title: 'Position', format: ',d' }],
      },
    },
    {
      data: { values: groups.map((group, index) => ({ y: tops[index] - 3, text: groupHeading(group) })) },
      mark: { type: 'text', x: 2, align: 'left', baseline: 'bottom', clip: true },
      encoding: { y, text: { field: 'text' } },
    },
  ];
  const notes = [
    binSize > 1
      ? `A mark for the commonest call of a read in each ${withCommas(binSize)} bp.`
      : 'A line for each read, and a mark for each call.',
    ...(total < all
      ? [
          `${counted(all - total, 'call')} of ${withCommas(all)} are less sure than ${track.threshold}, and are left out.`,
        ]
      : []),
  ];
  return { ...panelOf(track, title, notes, view, layers), height: bottom + 2 };
}
