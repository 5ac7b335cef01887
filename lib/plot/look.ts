// What the flags for print change in how a chart is laid out and coloured.
import type * as D3Color from 'd3-color';
import { requirePackage } from '../io/packages.js';
import { PALETTE } from './theme.js';

const d3Color = (): typeof D3Color => requirePackage('d3-color') as typeof D3Color;

/** A colour of CSS, by name or as `#rrggbb`, in the second form. Undefined for any other word. */
export function parseColor(word: string): string | undefined {
  return d3Color().color(word)?.formatHex();
}

/** The colours that the user chose. */
export interface Colors {
  /** For the entries of a legend, from its first. */
  readonly inOrder: readonly string[];
  readonly byLabel: ReadonlyMap<string, string>;
}

export const USUAL_COLORS: Colors = { inOrder: [], byLabel: new Map() };

/** How many times their usual size a chart's panels are. Text keeps its size. */
export interface Stretch {
  readonly x: number;
  /** Undefined where the height is left to the chart. */
  readonly y?: number | undefined;
}

/** A hue for each of more categories than the palette has, with neighbours told apart by lightness too. */
function hues(count: number): string[] {
  const hue = (at: number): string =>
    d3Color()
      .hcl(260 + (330 * at) / count, 55, at % 2 === 0 ? 42 : 68)
      .formatHex();
  return Array.from({ length: count }, (_, at) => hue(at));
}

export class Look {
  constructor(
    private readonly stretch: Stretch = { x: 1 },
    private readonly colors = USUAL_COLORS,
    /** Gathers the labels that were given a colour, so that a misspelt one can be noticed. */
    private readonly labels = new Set<string>(),
  ) {}

  across(points: number): number {
    return points * this.stretch.x;
  }

  down(points: number): number {
    return points * (this.stretch.y ?? 1);
  }

  /** The height of a panel that keeps its shape, unless a height was asked for. */
  downInStep(points: number): number {
    return points * (this.stretch.y ?? this.stretch.x);
  }

  /** The colours of the groups, or of whatever else a chart's chief legend lists. */
  colorsOf(labels: readonly string[], usual?: readonly string[]): string[] {
    const { inOrder, byLabel } = this.colors;
    // A colour that the user gave to one label must not also be the usual one of another.
    const taken = [...inOrder, ...byLabel.values()];
    const spare = (labels.length <= PALETTE.length ? PALETTE : hues(labels.length)).map((color, _, all) =>
      taken.includes(color) ? (all.findLast((other) => !taken.includes(other)) ?? color) : color,
    );
    return this.namedColors(labels, [...inOrder, ...(usual ?? spare).slice(inOrder.length)]);
  }

  /** The colours of a lesser legend, which the user can change only by naming its labels. */
  namedColors(labels: readonly string[], usual: readonly string[]): string[] {
    for (const label of labels) this.labels.add(label);
    return labels.map((label, at) => this.colors.byLabel.get(label) ?? usual[at]);
  }
}
