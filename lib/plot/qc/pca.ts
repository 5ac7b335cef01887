import { parseDecimal } from '../../formats/text/numbers.js';
import type { Component } from '../../stats/principal-components.js';
import type { Chart, Layered } from '../page.js';
import { colorBy, emptyChart, heading, percent, rounded, tooltip, zoom } from '../parts.js';
import { type Trait, UNKNOWN } from '../samples.js';
import { BLANK, INK, PALETTE, SEQUENTIAL } from '../theme.js';

const SIDE = 280;
const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'cross', 'triangle-down', 'triangle-left'];
// Fewer different numbers than this are more likely labels, such as batches, than measurements.
const FEWEST_MEASUREMENTS = 6;
export const NO_VARIANCE = 'There are no principal components: it takes two samples that differ.';

/** A trait's values as numbers, if it is a measurement. */
function measurements({ values, levels, hasDecimalCommas }: Trait): number[] | undefined {
  const read = (text: string): number => parseDecimal(hasDecimalCommas ? text.replace(',', '.') : text);
  const known = levels.filter((level) => level !== UNKNOWN);
  const isMeasured = known.length >= FEWEST_MEASUREMENTS && !known.some((level) => Number.isNaN(read(level)));
  return isMeasured ? values.map(read) : undefined;
}

function colouring({ name, levels }: Trait, isMeasured: boolean) {
  if (isMeasured) {
    const scale = { scheme: SEQUENTIAL, zero: false } as const;
    const condition = { test: { field: 'number', valid: false }, value: BLANK };
    return { fill: { condition, field: 'number', type: 'quantitative', title: name, scale } } as const;
  }
  // Shapes repeat out of step with colours, so that many groups stay apart, also in grey print.
  const cycle = (items: readonly string[]): string[] => levels.map((_, index) => items[index % items.length]);
  const fill = colorBy('trait', levels, name, cycle(PALETTE));
  return { fill, shape: colorBy('trait', levels, name, cycle(SHAPES)) };
}

/** The first component against the second, and against the third. */
export function pcaChart(title: string, components: readonly Component[], names: readonly string[], by: Trait): Chart {
  if (components.length === 0) return emptyChart(title, NO_VARIANCE);
  const numbers = measurements(by);
  const values = names.flatMap((sample, index) => {
    const [PC1, PC2 = 0, PC3 = 0] = components.slice(0, 3).map(({ scores }) => rounded(scores[index]));
    const number = numbers && !Number.isNaN(numbers[index]) ? numbers[index] : null;
    const trait = by.values[index];
    return Number.isNaN(PC1) ? [] : [{ sample, PC1, PC2, PC3, number, trait, value: trait === sample ? '' : trait }];
  });

  const axis = (index: number) => {
    const field = `PC${index + 1}`;
    const title = `${field} (${percent(components.at(index)?.explained ?? 0)} of variance)`;
    return { field, type: 'quantitative', title, scale: { padding: 16, nice: false }, axis: { tickCount: 5 } } as const;
  };
  const panel = (index: number): Layered => ({
    width: SIDE,
    height: SIDE,
    layer: [
      {
        params: zoom(`zoom${index}`),
        mark: { type: 'point', size: 70, opacity: 0.9, stroke: INK, strokeWidth: 0.5, invalid: 'show' },
        encoding: {
          x: axis(0),
          y: index < components.length ? axis(index) : { ...axis(index), scale: { domain: [-1, 1] } },
          ...colouring(by, numbers !== undefined),
          tooltip: tooltip({ Sample: 'sample', Value: 'value', PC1: 'PC1', [`PC${index + 1}`]: `PC${index + 1}` }),
        },
      },
    ],
  });
  const notes = values.length < names.length ? ['Samples that cover nothing are left out.'] : [];
  return { title: heading(title, notes), data: { values }, hconcat: (components.length > 2 ? [1, 2] : [1]).map(panel) };
}

export function screeChart(title: string, components: readonly Component[]): Chart {
  if (components.length === 0) return emptyChart(title, NO_VARIANCE);
  const values = components.map(({ explained }, index) => ({
    component: `PC${index + 1}`,
    explained: rounded(100 * explained),
  }));
  return {
    title: heading(title),
    width: { step: 34 },
    height: 160,
    data: { values },
    mark: 'bar',
    encoding: {
      x: { field: 'component', type: 'nominal', sort: null, title: 'Component', axis: { labelAngle: 0 } },
      y: { field: 'explained', type: 'quantitative', title: 'Variance explained (%)' },
      tooltip: tooltip({ Component: 'component', 'Variance explained (%)': 'explained' }),
    },
  };
}
