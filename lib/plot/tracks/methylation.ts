// The tracks of calls at sites: each group's level, the difference of each group from the first, and their depth.
import type { Layer, Layered } from '../page.js';
import { colorBy, legendOf, modificationLabel, rounded, tooltip, withCommas } from '../parts.js';
import { INK, PALETTE } from '../theme.js';
import type { Group } from './groups.js';
import {
  emptyPanel,
  heightOf,
  outsideNote,
  panelOf,
  positionEncoding,
  type Range,
  rangeOf,
  valueEncoding,
  type View,
  zeroLine,
} from './panel.js';
import type { SiteTrack } from './read-sites.js';
import type { SiteBins } from './site-bins.js';
import { bandwidthFor, type Calls, pooled, smoothed, stepsOver } from './smooth.js';

/** A fitted axis leaves out this share of the points at each end, which are the noise of a few reads. */
const OUTER_SHARE = 0.025;
const WORDS = {
  trace: { title: '', axis: 'Fraction modified' },
  diff: { title: ' difference', axis: 'Difference' },
  coverage: { title: ' coverage', axis: 'Mean depth' },
};

interface Point {
  readonly x: number;
  readonly y: number | null;
  readonly kind: string;
}

interface Drawn {
  readonly kinds: readonly string[];
  readonly colors: readonly string[];
  readonly points: readonly Point[];
  /** For each kind, its value at each step. */
  readonly curves: readonly (readonly number[])[];
}

type Smooth = (calls: readonly Calls[]) => number[];

const colorsOf = (groups: readonly Group[], { colors }: View): string[] =>
  groups.map(({ name }) => colors.get(name) ?? INK);

function trace(sites: SiteBins, groups: readonly Group[], smooth: Smooth, view: View): Drawn {
  const bins = sites.list();
  return {
    kinds: groups.map(({ name }) => name),
    colors: colorsOf(groups, view),
    curves: groups.map(({ members }) => smooth(pooled(bins, members))),
    // The points are listed site by site, so that no group lies wholly on top of another.
    points: bins.flatMap(({ position, counts }) =>
      groups.flatMap(({ name: kind, members }) =>
        members.flatMap((member) => {
          const [mod, valid] = counts.subarray(2 * member);
          const sample = sites.samples[member];
          return valid > 0
            ? [{ x: rounded(position, 12), y: rounded(mod / valid), kind, sample, valid, at: Math.floor(position) }]
            : [];
        }),
      ),
    ),
  };
}

function difference(sites: SiteBins, [reference, ...others]: readonly Group[], smooth: Smooth, view: View): Drawn {
  const [base, ...calls] = [reference, ...others].map(({ members }) => pooled(sites.list(), members));
  const baseCurve = smooth(base);
  const kinds = others.map(({ name }) => `${name} − ${reference.name}`);
  return {
    kinds,
    // Of several differences, each is known by the colour of its group.
    colors: others.length > 1 ? colorsOf(others, view) : view.look.namedColors(kinds, [INK]),
    curves: calls.map((ofGroup) => smooth(ofGroup).map((level, step) => level - baseCurve[step])),
    points: kinds.flatMap((kind, other) =>
      calls[other].flatMap(({ position, mod, valid }, bin) => {
        const y = rounded(mod / valid - base[bin].mod / base[bin].valid);
        return Number.isNaN(y)
          ? []
          : [
              {
                x: rounded(position, 12),
                y,
                kind,
                sample: '',
                valid: valid + base[bin].valid,
                at: Math.floor(position),
              },
            ];
      }),
    ),
  };
}

/** A depth is a ratio too: of valid calls to sites and samples. */
function coverage(sites: SiteBins, groups: readonly Group[], smooth: Smooth, view: View): Drawn {
  const bins = sites.list();
  const depths = groups.map(({ members }) =>
    pooled(bins, members).map(({ position, valid }, bin) => ({
      position,
      mod: valid,
      valid: bins[bin].sites * members.length,
    })),
  );
  const kinds = groups.map(({ name }) => name);
  return {
    kinds,
    colors: colorsOf(groups, view),
    curves: depths.map(smooth),
    points: bins.flatMap(({ position }, bin) =>
      kinds.map((kind, group) => {
        const { mod, valid } = depths[group][bin];
        return {
          x: rounded(position, 12),
          y: rounded(mod / valid),
          kind,
          sample: '',
          valid: mod,
          at: Math.floor(position),
        };
      }),
    ),
  };
}

function fittedRange(track: SiteTrack, { points, curves }: Drawn): Range {
  const sorted = Float64Array.from(points, ({ y }) => y ?? 0).sort();
  const outer = track.hasLine ? Math.floor(OUTER_SHARE * sorted.length) : 0;
  const inner = track.hasPoints ? [sorted[outer], sorted[sorted.length - 1 - outer]] : [];
  const values = [...inner, ...(track.hasLine ? curves.flat() : [])];
  // Levels that reach half-way are easier to read against the whole scale.
  return rangeOf(track, track.kind === 'trace' && values.some((value) => value > 0.5) ? [1] : values);
}

export function sitePanel(track: SiteTrack, sites: SiteBins, groups: readonly Group[], view: View): Layered {
  const title = modificationLabel(track.code) + WORDS[track.kind].title;
  const bins = sites.list();
  if (track.kind === 'diff' && groups.length < 2)
    return emptyPanel(track, title, 'A difference needs two groups.', view);
  if (bins.length === 0) return emptyPanel(track, title, 'No site in this region is covered.', view);

  const bandwidth = track.smooth ?? bandwidthFor(bins, view.region);
  const steps = stepsOver(bins, groups.length);
  const smooth: Smooth = (calls) => (track.hasLine ? smoothed(calls, steps, bandwidth) : []);
  const drawn = { trace, diff: difference, coverage }[track.kind](sites, groups, smooth, view);
  if (drawn.points.length === 0)
    return emptyPanel(track, title, 'No site in this region is covered in the groups drawn.', view);
  const range = fittedRange(track, drawn);
  const unit = sites.binWidth === 1 ? 'site' : `bin of ${withCommas(sites.binWidth)} bp`;
  const lines = drawn.kinds.flatMap((kind, index) =>
    drawn.curves[index].map((value, step) => ({
      x: rounded(steps[step], 12),
      y: Number.isNaN(value) ? null : rounded(value),
      kind,
    })),
  );
  const weights = track.kind === 'coverage' ? '' : 'coverage and ';
  const notes = [
    ...(track.hasPoints ? [`Points: each ${track.kind === 'trace' ? `sample and ${unit}` : unit}.`] : []),
    ...(track.hasLine ? [`Lines: weighted by ${weights}a Gaussian of σ = ${withCommas(bandwidth)} bp.`] : []),
    ...outsideNote(track.hasPoints ? drawn.points : lines, range, 'Values'),
  ];
  return panelOf(track, title, notes, view, layersOf(track, drawn, lines, range, view));
}

function layersOf(
  track: SiteTrack,
  { kinds, colors, points }: Drawn,
  lines: Point[],
  range: Range,
  view: View,
): Layer[] {
  const y = valueEncoding('y', range, heightOf(track, view), WORDS[track.kind].axis);
  const legendTitle = track.kind === 'diff' ? null : (track.group ?? 'Sample');
  const rows = Math.max(4, Math.floor(track.height * 5.5));
  // Many names would take more room than the tracks, and their colours could not be told apart anyway.
  const legend = kinds.length > 3 * rows ? null : legendOf(kinds.length, rows);
  const encoding = {
    x: positionEncoding('x', view),
    y,
    color: { ...colorBy('kind', kinds, legendTitle, colors), legend },
  };
  const tips = { Group: 'kind', Sample: 'sample', Position: 'at', Value: 'y', 'Valid calls': 'valid' };
  const dots: Layer = {
    data: { values: [...points] },
    mark: { type: 'circle', size: 12, opacity: !track.hasLine ? 0.7 : points.length > 3000 ? 0.15 : 0.3, clip: true },
    encoding: { ...encoding, tooltip: tooltip(tips) },
  };
  const curves: Layer = {
    data: { values: lines },
    mark: {
      type: 'line',
      strokeWidth: kinds.length > PALETTE.length ? 0.8 : 1.8,
      clip: true,
      invalid: 'break-paths-filter-domains',
    },
    encoding,
  };
  const lineTips = [...tooltip({ Group: 'kind', Smoothed: 'y' }), { field: 'x', title: 'Position', format: ',d' }];
  // A line has one tooltip for all its length, so unseen points carry its values.
  const handles: Layer = {
    data: { values: lines },
    mark: { type: 'circle', size: 30, opacity: 0, clip: true },
    encoding: { ...encoding, tooltip: lineTips },
  };
  return [
    ...(track.kind === 'diff' ? [zeroLine(y)] : []),
    ...(track.hasPoints ? [dots] : []),
    ...(track.hasLine ? [curves, handles] : []),
  ];
}
