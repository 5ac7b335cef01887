// The two methylation tracks: a trace of each group's level, and the difference of each group from the first.
import type { Layer, Layered } from '../page.js';
import { colorBy, legendOf, modificationLabel, rounded, tooltip, withCommas } from '../parts.js';
import { PALETTE } from '../theme.js';
import type { Group } from './groups.js';
import { emptyPanel, outsideNote, panelOf, positionEncoding, valueEncoding, type View, zeroLine } from './panel.js';
import type { SiteTrack } from './read-sites.js';
import type { SiteBins } from './site-bins.js';
import { bandwidthFor, pooled, smoothed, stepsOver } from './smooth.js';

interface Point {
  readonly x: number;
  readonly y: number | null;
  readonly kind: string;
}

interface Drawn {
  readonly kinds: readonly string[];
  readonly colors?: readonly string[] | undefined;
  readonly points: readonly Point[];
  readonly lines: readonly Point[];
}

const lineOf = (kind: string, steps: readonly number[], values: readonly number[]): Point[] =>
  steps.map((x, step) => ({ x: rounded(x, 12), y: Number.isNaN(values[step]) ? null : rounded(values[step]), kind }));

export function methylationPanel(track: SiteTrack, sites: SiteBins, groups: readonly Group[], view: View): Layered {
  const isTrace = track.kind === 'trace';
  const title = `${modificationLabel(track.code)}${isTrace ? '' : ' difference'}`;
  const bins = sites.list();
  if (!isTrace && groups.length < 2) return emptyPanel(track, title, 'A difference needs two groups.', view);
  if (bins.length === 0) return emptyPanel(track, title, 'No site in this region is covered.', view);

  const bandwidth = bandwidthFor(bins, view.region);
  const steps = stepsOver(bins, groups.length);
  const calls = groups.map(({ members }) => pooled(bins, members));
  const curves = calls.map((ofGroup) => smoothed(ofGroup, steps, bandwidth));

  const trace = (): Drawn => ({
    kinds: groups.map(({ name }) => name),
    lines: groups.flatMap(({ name }, group) => lineOf(name, steps, curves[group])),
    // The points are listed site by site, so that no group lies wholly on top of another.
    points: bins.flatMap(({ position, counts }) =>
      groups.flatMap(({ name: kind, members }) =>
        members.flatMap((member) => {
          const [mod, valid] = counts.subarray(2 * member);
          const sample = sites.samples[member];
          return valid > 0
            ? [{ x: position, y: rounded(mod / valid), kind, sample, valid, at: Math.floor(position) }]
            : [];
        }),
      ),
    ),
  });
  const difference = (): Drawn => {
    const kinds = groups.slice(1).map(({ name }) => `${name} − ${groups[0].name}`);
    return {
      kinds,
      // Each takes the colour that its group has in the trace.
      colors: groups.length <= PALETTE.length ? PALETTE.slice(1, groups.length) : undefined,
      lines: kinds.flatMap((kind, other) =>
        lineOf(
          kind,
          steps,
          curves[other + 1].map((level, step) => level - curves[0][step]),
        ),
      ),
      points: kinds.flatMap((kind, other) =>
        calls[other + 1].flatMap(({ position, mod, valid }, bin) => {
          const reference = calls[0][bin];
          const y = rounded(mod / valid - reference.mod / reference.valid);
          return Number.isNaN(y)
            ? []
            : [{ x: position, y, kind, sample: '', valid: valid + reference.valid, at: Math.floor(position) }];
        }),
      ),
    };
  };

  const drawn = isTrace ? trace() : difference();
  if (drawn.points.length === 0)
    return emptyPanel(track, title, 'No site in this region is covered in the groups drawn.', view);
  const unit = sites.binWidth === 1 ? 'site' : `bin of ${withCommas(sites.binWidth)} bp`;
  const notes = [
    ...(track.hasPoints ? [`Points: each ${isTrace ? `sample and ${unit}` : unit}.`] : []),
    ...(track.hasLine ? [`Lines: weighted by coverage and a Gaussian of σ = ${withCommas(bandwidth)} bp.`] : []),
    ...outsideNote(drawn.points, track, 'Values'),
  ];
  return panelOf(track, title, notes, view, layersOf(track, drawn, view));
}

function layersOf(track: SiteTrack, { kinds, colors, points, lines }: Drawn, view: View): Layer[] {
  const y = valueEncoding('y', track, track.kind === 'trace' ? 'Fraction modified' : 'Difference');
  const legendTitle = track.kind === 'trace' ? (track.group ?? 'Sample') : null;
  const rows = Math.max(4, Math.floor(track.height * 5.5));
  const color = { ...colorBy('kind', kinds, legendTitle, colors), legend: legendOf(kinds.length, rows) };
  const encoding = { x: positionEncoding('x', view), y, color };
  const tips = { Group: 'kind', Sample: 'sample', Position: 'at', Value: 'y', 'Valid calls': 'valid' };
  const dots: Layer = {
    data: { values: [...points] },
    mark: { type: 'circle', size: 12, opacity: !track.hasLine ? 0.7 : points.length > 3000 ? 0.15 : 0.3, clip: true },
    encoding: { ...encoding, tooltip: tooltip(tips) },
  };
  const curves: Layer = {
    data: { values: [...lines] },
    mark: {
      type: 'line',
      strokeWidth: kinds.length > PALETTE.length ? 0.8 : 1.8,
      clip: true,
      invalid: 'break-paths-filter-domains',
    },
    encoding,
  };
  return [
    ...(track.kind === 'diff' ? [zeroLine(y)] : []),
    ...(track.hasPoints ? [dots] : []),
    ...(track.hasLine ? [curves] : []),
  ];
}
