// The chart of site-localize.
import type { Profile } from '../sites/localize.js';
import type { Chart } from './page.js';
import { clamp, colorBy, emptyChart, heading, modificationLabel, rounded, tooltip, withCommas, zoom } from './parts.js';

const MOST_POINTS = 20_000;

export function profileChart(title: string, profiles: readonly Profile[]): Chart {
  if (profiles.length === 0) return emptyChart(title, 'No calls lie near the regions, so there is nothing to draw.');
  const { window } = profiles[0];
  const binSize = Math.ceil((2 * window + 1) / clamp(Math.floor(MOST_POINTS / profiles.length), 100, 4001));
  const isOneSample = profiles.every(({ sample }) => sample === profiles[0].sample);
  const labels = profiles.map(({ sample, code }) => (isOneSample ? '' : `${sample}, `) + modificationLabel(code));

  const values = profiles.flatMap(({ mod, valid }, line) =>
    Array.from({ length: Math.ceil(valid.length / binSize) }, (_, bin) => {
      const [from, to] = [bin * binSize, Math.min(valid.length, (bin + 1) * binSize)];
      const [modified, calls] = [mod, valid].map((counts) =>
        counts.subarray(from, to).reduce((sum, count) => sum + count),
      );
      return { line: labels[line], x: (from + to - 1) / 2 - window, y: rounded((100 * modified) / calls), calls };
    }).filter(({ calls }) => calls > 0),
  );
  return {
    title: heading(title, binSize > 1 ? [`Calls are added up over each ${withCommas(binSize)} offsets.`] : [], 560),
    width: 560,
    height: 280,
    data: { values },
    encoding: {
      x: {
        field: 'x',
        type: 'quantitative',
        title: "Offset from the region's middle (bp)",
        scale: { domain: [-window - 0.5, window + 0.5], nice: false },
        axis: { tickMinStep: 1, tickCount: 8 },
      },
      y: { field: 'y', type: 'quantitative', title: 'Modified calls (%)' },
      color: colorBy('line', labels, null),
    },
    layer: [
      { mark: { type: 'line', strokeWidth: 0.6, opacity: 0.5, clip: true } },
      {
        params: zoom(),
        mark: { type: 'circle', size: values.length > 500 ? 5 : 20, opacity: 0.9 },
        encoding: { tooltip: tooltip({ Line: 'line', Offset: 'x', 'Modified (%)': 'y', 'Valid calls': 'calls' }) },
      },
    ],
  };
}
