// The chart of site-localize.
import type { Profile } from '../sites/localize.js';
import type { Look } from './look.js';
import type { Chart } from './page.js';
import { colorBy, emptyChart, heading, modificationLabel, rounded, tooltip, withCommas, zoom } from './parts.js';

const MOST_POINTS = 16_000;
const LINE_STEPS = 100;

/** The levels of each profile, with the calls of every `binSize` offsets added up. */
function levelsOf(profiles: readonly Profile[], labels: readonly string[], binSize: number) {
  return profiles.flatMap(({ mod, valid, window }, line) =>
    Array.from({ length: Math.ceil(valid.length / binSize) }, (_, bin) => {
      const [from, to] = [bin * binSize, Math.min(valid.length, (bin + 1) * binSize)];
      const [modified, calls] = [mod, valid].map((counts) =>
        counts.subarray(from, to).reduce((sum, count) => sum + count),
      );
      return { line: labels[line], x: (from + to - 1) / 2 - window, y: rounded((100 * modified) / calls), calls };
    }).filter(({ calls }) => calls > 0),
  );
}

export function profileChart(title: string, profiles: readonly Profile[], look: Look): Chart {
  if (profiles.length === 0) return emptyChart(title, 'No calls lie near the regions, so there is nothing to draw.');
  const { window } = profiles[0];
  const lineBin = Math.max(1, Math.ceil((2 * window) / LINE_STEPS));
  const pointBin = Math.min(lineBin, Math.ceil(((2 * window + 1) * profiles.length) / MOST_POINTS));
  const isOneSample = profiles.every(({ sample }) => sample === profiles[0].sample);
  const labels = profiles.map(({ sample, code }) => (isOneSample ? '' : `${sample}, `) + modificationLabel(code));

  const values = levelsOf(profiles, labels, pointBin);
  const over = (size: number): string => (size === 1 ? 'each offset' : `the calls of each ${withCommas(size)} offsets`);
  return {
    title: heading(title, [`Points: ${over(pointBin)}. Lines: ${over(lineBin)}.`], 560),
    width: look.across(560),
    height: look.down(280),
    data: { values },
    encoding: {
      x: {
        field: 'x',
        type: 'quantitative',
        title: "Offset from the region's middle (bp)",
        scale: { domain: [-window - 0.5, window + 0.5], nice: false },
        axis: { tickMinStep: 1, tickCount: 8 },
      },
      y: { field: 'y', type: 'quantitative', title: 'Modified calls (%)', scale: { padding: 4, nice: false } },
      color: colorBy('line', labels, null, look.colorsOf(labels)),
    },
    layer: [
      {
        params: zoom(),
        mark: { type: 'circle', size: values.length > 500 ? 6 : 20, opacity: 0.3 },
        encoding: { tooltip: tooltip({ Line: 'line', Offset: 'x', 'Modified (%)': 'y', 'Valid calls': 'calls' }) },
      },
      { data: { values: levelsOf(profiles, labels, lineBin) }, mark: { type: 'line', strokeWidth: 1.5, clip: true } },
    ],
  };
}
