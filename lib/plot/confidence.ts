// The histograms of modbam-probs.
import type { ConfidenceBins } from '../modbam/sample/probabilities.js';
import { type Page, pageOf, type Panel } from './page.js';
import {
  colorBy,
  emptyPlot,
  extentOf,
  heading,
  modificationLabel,
  rounded,
  THRESHOLD_RULE,
  tooltip,
  zoom,
} from './parts.js';
import { PALETTE } from './theme.js';

const BINS = 256;
const CANONICAL = '-';

export interface Confidences {
  readonly bins: readonly ConfidenceBins[];
  /** For each base that has calls, the threshold to mark. */
  readonly thresholds: ReadonlyMap<string, number>;
}

/** Colours that the user chose. */
export interface StateColors {
  /** The colours of canonical calls, by base. */
  readonly bases: ReadonlyMap<string, string>;
  readonly codes: ReadonlyMap<string, string>;
}

function panelOf(base: string, all: Confidences, asShares: boolean, chosen: StateColors): Panel {
  const states = all.bins.filter((state) => state.base === base);
  const labels = states.map(({ code }) => (code === CANONICAL ? `Canonical ${base}` : modificationLabel(code)));
  const colors = states.map(({ code }, index) => {
    return (code === CANONICAL ? chosen.bases.get(base) : chosen.codes.get(code)) ?? PALETTE[index % PALETTE.length];
  });
  const bars = states.flatMap(({ bins, total }, index) =>
    bins.map(([byte, count]) => {
      const [x, x2] = [byte / BINS, (byte + 1) / BINS];
      const range = `${rounded(x)} to ${rounded(x2)}`;
      return { state: labels[index], x, x2, y: asShares ? rounded(count / total) : count, count, range };
    }),
  );
  // The last bin often has most of the calls, so only a logarithmic axis shows the others.
  const [least, most] = extentOf(bars.map(({ y }) => y));
  const floor = least / 2;
  // Bars of one bin overlap, so the shorter go in front.
  const values = bars.sort((a, b) => b.y - a.y).map((bar) => ({ ...bar, floor }));
  const x = { field: 'x', type: 'quantitative' as const, scale: { domain: [0, 1] } };
  const threshold = all.thresholds.get(base) ?? 0;
  return {
    title: { text: `Calls on ${base}, with a threshold of ${rounded(threshold)}`, fontSize: 11, frame: 'group' },
    width: 560,
    height: 220,
    layer: [
      {
        data: { values },
        params: zoom(`zoom${base}`, ['x']),
        mark: 'rect',
        encoding: {
          x: { ...x, title: 'Probability of the likeliest state' },
          x2: { field: 'x2' },
          y: {
            field: 'y',
            type: 'quantitative',
            title: asShares ? "Share of the state's calls" : 'Calls',
            scale: { type: 'log', domain: [floor, 1.5 * most], nice: false },
            axis: { format: ',~g', tickCount: 4 },
          },
          y2: { field: 'floor' },
          color: colorBy('state', labels, null, colors),
          tooltip: tooltip({ State: 'state', Probability: 'range', Calls: 'count' }),
        },
      },
      { data: { values: [{ x: threshold }] }, mark: THRESHOLD_RULE, encoding: { x } },
    ],
  };
}

export function confidencePage(all: Confidences, name: 'counts' | 'proportion', colors: StateColors): Page {
  const title = 'Confidence of modification calls';
  if (all.bins.length === 0) return pageOf(title, { name, plot: emptyPlot(title, 'The sampled reads have no calls.') });
  const vconcat = [...all.thresholds.keys()].map((base) => panelOf(base, all, name === 'proportion', colors));
  const notes = [
    'Bars overlap; they are not stacked. Dashed: the threshold that modbam-pileup would estimate from these calls',
    'by default.',
  ];
  return pageOf(title, {
    name,
    plot: () => ({ title: heading(title, notes), vconcat, resolve: { scale: { color: 'independent' } } }),
  });
}
