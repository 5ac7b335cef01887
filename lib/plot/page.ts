// What every plot-* tool makes. A page becomes an HTML report, or an image of its figures.
import type { TopLevelSpec } from 'vega-lite';

/** A Vega-Lite chart. Users' text goes only into its data, scale domains and titles, never a field name or expression. */
export type Chart = TopLevelSpec;
export type Panel = Extract<Chart, { vconcat: unknown }>['vconcat'][number];
export type Layered = Extract<Panel, { layer: unknown }>;
export type Layer = Layered['layer'][number];

export interface Figure {
  /** What `--figure` calls it, and the name that a browser saves it under. */
  readonly name: string;
  readonly chart: Chart;
  /** Charts that a reader of the report can switch between. `chart` is among them. */
  readonly menu?: { readonly label: string; readonly charts: ReadonlyMap<string, Chart> };
}

export interface PageTable {
  /** The column headings. Without them, the first cell of each row is its heading. */
  readonly columns?: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A string is a paragraph. */
export type Block = string | PageTable | Figure;

export interface Section {
  readonly heading?: string;
  readonly blocks: readonly Block[];
}

export interface Page {
  readonly title: string;
  readonly sections: readonly Section[];
}

export function isFigure(block: Block): block is Figure {
  return typeof block !== 'string' && 'chart' in block;
}

export function figuresOf({ sections }: Page): Figure[] {
  return sections.flatMap(({ blocks }) => blocks.filter(isFigure));
}

export function pageOf(title: string, ...figures: Figure[]): Page {
  return { title, sections: [{ blocks: figures }] };
}
