// What every plot-* tool makes. A page becomes an HTML report, or an image of its figures.
import type { TopLevelSpec } from 'vega-lite';
import type { Look } from './look.js';

/**
 * A Vega-Lite chart. Users' text goes only into its data, parameters, scale domains and titles, never a field name or
 * expression.
 */
export type Chart = TopLevelSpec;
export type Panel = Extract<Chart, { vconcat: unknown }>['vconcat'][number];
export type Layered = Extract<Panel, { layer: unknown }>;
export type Layer = Layered['layer'][number];

/** Lays a chart out. It is called several times where a figure must be fitted to a size. */
export type Plot = (look: Look) => Chart;

export interface Figure {
  /** What `--figure` calls it. */
  readonly name: string;
  readonly plot: Plot;
  /** Plots that a reader of the report can switch between. `plot` is among them. */
  readonly menu?: { readonly label: string; readonly plots: ReadonlyMap<string, Plot> };
}

export interface PageTable {
  /** The column headings. Without them, the first cell of each row is its heading. */
  readonly columns?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Whether a reader can sort and search it. */
  readonly isSortable?: boolean;
  /** A figure of the same section. Choosing a row sets that figure's parameter `chosen` to the row's index. */
  readonly chooses?: string;
}

/** Lines to be copied as they are. */
export interface Listing {
  readonly lines: readonly string[];
}

/** A string is a paragraph. */
export type Block = string | PageTable | Listing | Figure;

export interface Section {
  readonly heading?: string;
  readonly blocks: readonly Block[];
}

export interface Page {
  readonly title: string;
  readonly sections: readonly Section[];
}

export function isFigure(block: Block): block is Figure {
  return typeof block !== 'string' && 'plot' in block;
}

export function figuresOf({ sections }: Page): Figure[] {
  return sections.flatMap(({ blocks }) => blocks.filter(isFigure));
}

export function pageOf(title: string, ...figures: Figure[]): Page {
  return { title, sections: [{ blocks: figures }] };
}
