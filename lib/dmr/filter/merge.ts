// `dmr-filter --merge-gap`: joins neighbouring windows that pass into regions.
import type { TableRows } from '../../formats/any-table/table-rows.js';
import { type DmrColumns, numberIn, signOf } from '../../formats/dmr/columns.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import type { TextBuffer } from '../../formats/text/text-buffer.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { OrderCheck } from '../../table/order.js';
import type { RowWriter } from './filter.js';

/** The columns of an annotation describe one window, so a region would seem to miss the genes of the others. */
const ANNOTATION_COLUMNS = /^(promoter|Overlap_fraction)$/i;

interface Merged {
  readonly key: string;
  readonly start: number;
  end: number;
  windows: number;
  /** The sum of the windows' sites. It is NaN once two windows overlap, as their sites can then not be added. */
  sites: number;
  /** The strand is undefined once two windows differ in it. */
  strand: string | undefined;
  peak: { readonly cells: string[]; readonly strength: number };
}

/**
 * Joins windows of one code, contrast and direction that lie within `gap` bases of each other. Statistics of windows do
 * not add, so a region keeps those of its strongest, and says where that is.
 */
export class RegionMerger implements RowWriter {
  readonly addedColumns: readonly string[];
  private readonly sitesField: number;
  private readonly strandField: number;
  private readonly order = new OrderCheck();
  private readonly open = new Map<string, Merged>();
  /** The regions in order of their starts. Those before the index `written` have been written. */
  private queue: Merged[] = [];
  private written = 0;
  private chrom = '';

  constructor(
    private readonly columns: DmrColumns,
    private readonly gap: number,
    file: string,
    private readonly report: Reporter,
  ) {
    const { names } = columns;
    if (names.some((name) => ANNOTATION_COLUMNS.test(name)))
      throw new InputError('is annotated window by window; use --merge-gap before bed-annotate', { file });
    this.sitesField = names.findIndex((name) => /^(sites|num_sites|num_contexts)$/.test(name));
    this.strandField = names.indexOf('strand');
    this.addedColumns = ['windows', 'peak_start', 'peak_end', ...(this.sitesField < 0 ? [] : ['total_sites'])];
  }

  add({ row }: TableRows, out: TextBuffer): void {
    const effect = this.columns.effect(numberIn, row);
    if (Number.isNaN(effect)) {
      this.report.skip('rows with no difference, and so no direction to merge by');
      return;
    }
    const cells = row.texts();
    const [start, end] = [row.position(1), row.position(2)];
    const disorder = this.order.problem(cells[0], start);
    if (disorder) row.fail(`${disorder}; --merge-gap needs them in order, as from sort -k1,1 -k2,2n`);
    this.writeBefore(cells[0] === this.chrom ? start : Infinity, out);
    this.chrom = cells[0];

    const key = [signOf(effect), ...this.columns.comparison.map((field) => cells[field])].join('\t');
    const peak = { cells, strength: this.strengthOf(row, effect) };
    const sites = numberIn(row, this.sitesField);
    const strand = cells[this.strandField];
    const region = this.open.get(key);
    if (!region || start > region.end + this.gap) {
      const first = { key, start, end, windows: 1, sites, strand, peak };
      this.open.set(key, first);
      this.queue.push(first);
      return;
    }
    region.sites += start < region.end ? NaN : sites;
    region.end = Math.max(region.end, end);
    region.windows++;
    if (strand !== region.strand) region.strand = undefined;
    if (peak.strength > region.peak.strength) region.peak = peak;
  }

  finish(out: TextBuffer): void {
    this.writeBefore(Infinity, out);
  }

  private strengthOf(row: LineReader, effect: number): number {
    const { pValue, score } = this.columns.measures;
    const strength =
      pValue !== undefined ? -numberIn(row, pValue) : score !== undefined ? numberIn(row, score) : Math.abs(effect);
    return Number.isNaN(strength) ? -Infinity : strength;
  }

  /** Writes the regions that no window from `position` on can join, as far as the order of their starts allows. */
  private writeBefore(position: number, out: TextBuffer): void {
    for (; this.written < this.queue.length; this.written++) {
      const region = this.queue[this.written];
      const { key, start, end, windows, sites, strand = '.', peak } = region;
      if (position <= end + this.gap) break;
      if (this.open.get(key) === region) this.open.delete(key);
      const cells = peak.cells.map((cell, field) => (field === this.strandField ? strand : cell));
      out.text([cells[0], start, end, ...cells.slice(3), windows, cells[1], cells[2]].join('\t'));
      if (this.sitesField >= 0) out.tab().real(sites);
      out.newline();
    }
    if (2 * this.written > this.queue.length) [this.queue, this.written] = [this.queue.slice(this.written), 0];
  }
}
