// Prepares charts for the script of a page, which browser/figures.js reads.
import type * as Vega from 'vega';
import type { Chart } from './page.js';
import { compileChart } from './svg.js';

type Row = Readonly<Record<string, unknown>>;

/** Gives each scale that zooms an unzoomed twin, and keeps the view within that. */
function limitZoom(group: { scales?: Vega.Scale[]; marks?: Vega.Mark[] }): void {
  for (const scale of [...(group.scales ?? [])]) {
    const { domainRaw, ...plain } = scale;
    if (!domainRaw || !('signal' in domainRaw)) continue;
    const [name, zoomed] = [`${scale.name}_whole`, domainRaw.signal];
    group.scales?.push({ ...plain, name });
    scale.domainRaw = {
      signal: `${zoomed} ? clampRange(${zoomed}, domain('${name}')[0], domain('${name}')[1]) : null`,
    };
  }
  for (const mark of group.marks ?? []) if (mark.type === 'group') limitZoom(mark);
}

/** The charts of one page. Their rows are stored by column, and once however many charts draw them. */
export class PageSpecs {
  private readonly tables = new Map<string, number>();

  /** The chart as JSON of Vega, with the index of a table in place of each list of rows. */
  async add(chart: Chart): Promise<string> {
    const spec = await compileChart(chart);
    limitZoom(spec);
    const data = spec.data?.map((source) =>
      'values' in source ? { ...source, values: this.indexOf(source.values as Row[]) } : source,
    );
    // Zooming changes the length of labels, so the margins must follow.
    return JSON.stringify({ ...spec, data, autosize: { type: 'pad', resize: true } });
  }

  /** JSON of a list of `{ length, columns }`. */
  tablesJson(): string {
    return `[${[...this.tables.keys()].join(',\n')}]`;
  }

  private indexOf(rows: readonly Row[]): number {
    const fields = new Set<string>();
    for (const row of rows) for (const field of Object.keys(row)) fields.add(field);
    const columns = Object.fromEntries([...fields].map((field) => [field, rows.map((row) => row[field])]));
    const json = JSON.stringify({ length: rows.length, columns });
    if (!this.tables.has(json)) this.tables.set(json, this.tables.size);
    return this.tables.get(json) ?? 0;
  }
}
