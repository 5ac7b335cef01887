// The histograms of modbam-probs.
import type { ConfidenceBins } from '../modbam/sample/probabilities.js';
import { type Page, pageOf, type Panel } from './page.js';
import { colorBy, emptyChart, heading, modificationLabel, rounded, tooltip, zoom } from './parts.js';
import { PALETTE } from './theme.js';

const BINS = 256;
const CANONICAL = '-';

/** Colours that the user chose. */
export interface StateColors {
  /** The colours of canonical calls, by base. */
  readonly bases: ReadonlyMap<string, string>;
  readonly codes: ReadonlyMap<string, string>;
}

function panelOf(base: string, states: readonly ConfidenceBins[], asShares: boolean, chosen: StateColors): Panel {
  const labels = states.map(({ code }) => (code === CANONICAL ? `Canonical ${base}` : modificationLabel(code)));
  const colors = states.map(({ code }, index) => {
    return (code === CANONICAL ? chosen.bases.get(base) : chosen.codes.get(code)) ?? PALETTE[index % PALETTE.length];
  });
  const values = states.flatMap(({ bins, total }, index) =>
    bins.map(([byte, count]) => {
      const [x, x2] = [byte / BINS, (byte + 1) / BINS];
      const range = `${rounded(x)} to ${rounded(x2)}`;
      return { state: labels[index], x, x2, y: asShares ? rounded(count / total) : count, zero: 0, count, range };
    }),
  );
  // Bars of one bin overlap, so the shorter go in front.
  values.sort((a, b) => b.y - a.y);
  return {
    title: { text: `Calls on ${base}`, fontSize: 11, frame: 'group' },
    width: 560,
    height: 220,
    data: { values },
    params: zoom(`zoom${base}`),
    mark: 'rect',
    encoding: {
      x: { field: 'x', type: 'quantitative', title: 'Probability of the likeliest state', scale: { domain: [0, 1] } },
      x2: { field: 'x2' },
      y: { field: 'y', type: 'quantitative', title: asShares ? "Share of the state's calls" : 'Calls' },
      y2: { field: 'zero' },
      color: colorBy('state', labels, null, colors),
      tooltip: tooltip({ State: 'state', Probability: 'range', Calls: 'count' }),
    },
  };
}

export function confidencePage(
  all: readonly ConfidenceBins[],
  name: 'counts' | 'proportion',
  colors: StateColors,
): Page {
  const title = 'Confidence of modification calls';
  if (all.length === 0) return pageOf(title, { name, chart: emptyChart(title, 'The sampled reads have no calls.') });
  const vconcat = [...new Set(all.map(({ base }) => base))].map((base) => {
    const states = all.filter((state) => state.base === base);
    return panelOf(base, states, name === 'proportion', colors);
  });
  const notes = ['Bars start at 0 and overlap; they are not stacked.'];
  return pageOf(title, {
    name,
    chart: { title: heading(title, notes), vconcat, resolve: { scale: { color: 'independent' } } },
  });
}
