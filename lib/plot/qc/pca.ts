import type { Component } from '../../stats/principal-components.js';
import { labelLayers, placeLabels } from '../labels.js';
import type { Look } from '../look.js';
import type { Layered, Plot } from '../page.js';
import {
  axisTitle,
  colorBy,
  emptyPlot,
  extentOf,
  heading,
  nameAngle,
  percent,
  rounded,
  tooltip,
  zoom,
} from '../parts.js';
import { measurements, type Trait } from '../samples.js';
import { BLANK, BLUE, GREY, INK, PALETTE, SEQUENTIAL } from '../theme.js';

const SIDE = 280;
const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'cross', 'triangle-down', 'triangle-left'];
/** In a larger cohort only the samples to look at, and those farthest from the centre, are named. */
const MOST_LABELS = 24;
/** A legend of more entries than this could not be read against the points. */
const MOST_LEVELS = 56;
const LEAST_CUT = 8;
const NO_VARIANCE = 'There are no principal components: it takes two samples that differ.';

function colouring(by: Trait | undefined, look: Look) {
  if (by && measurements(by)) {
    const scale = { scheme: SEQUENTIAL, zero: false } as const;
    const condition = { test: { field: 'number', valid: false }, value: BLANK };
    return { fill: { condition, field: 'number', type: 'quantitative', title: by.name, scale } } as const;
  }
  if (!by || by.levels.length > MOST_LEVELS) return { fill: { value: look.colorsOf(['samples'], [BLUE])[0] } };
  const { name, levels } = by;
  // Shapes repeat out of step with colours, so that many groups stay apart, also in grey print.
  const cycle = (items: readonly string[]): string[] => levels.map((_, index) => items[index % items.length]);
  const fill = colorBy(
    'trait',
    levels,
    name,
    look.colorsOf(levels, levels.length > PALETTE.length ? cycle(PALETTE) : undefined),
  );
  return { fill, shape: colorBy('trait', levels, name, cycle(SHAPES)) };
}

/** How long a start that all the names share is, up to a separator. Zero if leaving it out would gain little. */
function sharedStart(names: readonly string[]): number {
  const [first] = names;
  const lengths = [...first.matchAll(/[_.-]/g)].map(({ index }) => index + 1);
  const isShared = (length: number): boolean =>
    names.every((name) => name.length > length && name.startsWith(first.slice(0, length)));
  return lengths.findLast((length) => length > LEAST_CUT && isShared(length)) ?? 0;
}

/** Long names are mostly a project's start and a pipeline's ending, which a label can do without. */
function shortened(names: readonly string[]): string[] {
  const start = sharedStart(names);
  const end = sharedStart(names.map((name) => Array.from(name.slice(start)).reverse().join('')));
  return names.map((name) => `${start > 0 ? '…' : ''}${name.slice(start, name.length - end)}${end > 0 ? '…' : ''}`);
}

export interface Scores {
  readonly components: readonly Component[];
  readonly names: readonly string[];
  /** The samples to name before any other. */
  readonly marked: ReadonlySet<number>;
}

/** The first component against the second, and against the third. */
export function pcaPlot(title: string, { components, names, marked }: Scores, by: Trait | undefined): Plot {
  if (components.length === 0) return emptyPlot(title, NO_VARIANCE);
  const numbers = by && measurements(by);
  const values = names.flatMap((sample, index) => {
    const [PC1, PC2 = 0, PC3 = 0] = components.slice(0, 3).map(({ scores }) => rounded(scores[index]));
    const number = numbers && !Number.isNaN(numbers[index]) ? numbers[index] : null;
    return Number.isNaN(PC1)
      ? []
      : [{ sample, PC1, PC2, PC3, number, trait: by?.values[index] ?? '', isMarked: marked.has(index) }];
  });
  const shortNames = shortened(values.map(({ sample }) => sample));
  const FIELDS = ['PC1', 'PC2', 'PC3'] as const;
  const domains = FIELDS.map((field) => {
    const [least, most] = extentOf(values.map((value) => value[field]));
    const margin = 0.12 * (most - least) || 1;
    return [least - margin, most + margin];
  });

  return (look) => {
    const size = { width: look.across(SIDE), height: look.downInStep(SIDE) };
    const axis = (index: number, points: number) => {
      const title = axisTitle(
        `${FIELDS[index]} (${percent(components.at(index)?.explained ?? 0)} of variance)`,
        points,
      );
      const scale = { domain: domains[index], nice: false };
      return {
        field: FIELDS[index],
        type: 'quantitative',
        title,
        scale,
        axis: { tickCount: 5, labelOverlap: true },
      } as const;
    };
    let unnamed = 0;
    const panel = (index: number): Layered => {
      const points = values.map((value, at) => ({
        x: value.PC1,
        y: value[FIELDS[index]],
        text: shortNames[at],
        isMarked: value.isMarked,
      }));
      const ranked = points.toSorted(
        (a, b) => Number(b.isMarked) - Number(a.isMarked) || Math.hypot(b.x, b.y) - Math.hypot(a.x, a.y),
      );
      const wanted = ranked.filter(({ isMarked }, rank) => isMarked || points.length <= MOST_LABELS || rank < 5);
      const labels = placeLabels(wanted, points, { ...size, xDomain: domains[0], yDomain: domains[index] });
      unnamed += points.length - labels.length;
      // The space keeps a column that is called Sample, or PC1, apart from those.
      const tips = tooltip({
        Sample: 'sample',
        [`${by?.name ?? ''} `]: 'trait',
        PC1: 'PC1',
        [FIELDS[index]]: FIELDS[index],
      });
      const encoding = { x: axis(0, size.width), y: axis(index, size.height), ...colouring(by, look), tooltip: tips };
      const mark = {
        type: 'point',
        size: values.length > 50 ? 35 : 70,
        opacity: 0.9,
        stroke: INK,
        strokeWidth: 0.5,
        invalid: 'show',
      } as const;
      return { ...size, layer: [{ params: zoom(`zoom${index}`), mark, encoding }, ...labelLayers(labels)] };
    };
    const hconcat = (components.length > 2 ? [1, 2] : [1]).map(panel);
    const notes = [
      ...(values.length < names.length ? ['Samples that cover nothing are left out.'] : []),
      ...(unnamed > 0
        ? ['There is no room for all names. The samples to look at come first, and then the outermost.']
        : []),
    ];
    return { title: heading(title, notes), data: { values }, hconcat };
  };
}

export function screePlot(title: string, components: readonly Component[]): Plot {
  if (components.length === 0) return emptyPlot(title, NO_VARIANCE);
  const values = components.map(({ explained }, index) => ({
    component: `PC${index + 1}`,
    explained: rounded(100 * explained),
  }));
  const labels = values.map(({ component }) => component);
  return (look) => ({
    title: heading(title),
    width: look.across(34 * values.length),
    height: look.down(160),
    data: { values },
    mark: { type: 'bar', color: GREY },
    encoding: {
      x: {
        field: 'component',
        type: 'nominal',
        sort: null,
        title: 'Component',
        axis: nameAngle(labels, look.across(34)),
      },
      y: { field: 'explained', type: 'quantitative', title: axisTitle('Variance explained (%)', look.down(160)) },
      tooltip: tooltip({ Component: 'component', 'Variance explained (%)': 'explained' }),
    },
  });
}
