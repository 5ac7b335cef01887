// What a report shows of one family of results.
import { areFoundRegions } from '../../formats/dmr/columns.js';
import type { Family } from '../../formats/dmr/results.js';
import { minusLog10 } from '../parts.js';
import { Strongest } from '../strongest.js';
import type { Background } from './background.js';

export const MOST_POINTS = 5000;
export const HISTOGRAM_BINS = 20;
export const USUAL_THRESHOLD = 0.05;
/** dmr-filter's default for modkit's tables. */
export const USUAL_SCORE = 5;

/** The classes of a row that has no annotation, and of those that are too rare for a colour of their own. */
export const [NO_CLASS, OTHER_CLASS] = ['none', 'other'];
const MOST_CLASSES = 256;

/** What says how strong a row is, and where a row starts to count as a hit. */
export interface Criterion {
  readonly measure: 'q' | 'p' | 'score';
  /** NaN for segments, which the table itself calls the same or different. */
  readonly threshold: number;
}

/** A value of the measure as it is drawn: the higher, the stronger. */
export const heightOf = ({ measure }: Criterion, value: number): number =>
  measure === 'score' ? value : minusLog10(value);
export const heightTitle = ({ measure }: Criterion): string => (measure === 'score' ? 'Score' : `−log₁₀ ${measure}`);

export function describeCriterion({ measure, threshold }: Criterion): string {
  if (measure !== 'score') return `${measure === 'p' ? 'unadjusted p' : 'q'} ≤ ${threshold}`;
  return Number.isNaN(threshold) ? 'the state "different"' : `a score ≥ ${threshold}`;
}

export interface Row {
  readonly chrom: string;
  /** The index of `chrom` along the genome's axis. */
  readonly contig: number;
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly annotation: string;
  readonly sites: number;
  readonly levels: readonly [number, number];
  readonly difference: number;
  readonly p: number;
  readonly score: number;
  /** The value of the criterion's measure. */
  readonly value: number;
  readonly isHit: boolean;
  readonly rank: number;
}

export class Findings {
  tested = 0;
  passing = 0;
  // These five are totals over the rows that pass the filters.
  hits = 0;
  higher = 0;
  lower = 0;
  sites = 0;
  coverage = 0;
  readonly strongest: Strongest<Row>;
  /** The rows that pass but are not among the strongest. */
  background: Background = { bins: [], columns: [] };
  /** The p-values of all rows tested, by class. */
  readonly histograms = new Map<string, Float64Array>();
  widest = 0;
  private rowsThatWide = 0;

  constructor(
    readonly family: Family,
    readonly criterion: Criterion,
    readonly addToBackground: (contig: number, middle: number, difference: number, value: number) => void,
  ) {
    this.strongest = new Strongest<Row>(
      MOST_POINTS,
      ({ rank }) => rank,
      ({ contig, start, end, difference, value }) => {
        addToBackground(contig, (start + end) / 2, difference, value);
      },
    );
  }

  get areFound(): boolean {
    return areFoundRegions(this.family.columns.names);
  }

  /** Whether the table has lost rows to dmr-filter, so that it no longer shows how many were tested. */
  get isFiltered(): boolean {
    return this.family.meta.some(([key, line]) => key === 'command' && /^dmr-filter( |$)/.test(line));
  }

  /** What the rows are, judged by their widths. A contig's last window may be short. */
  get unit(): 'site' | 'window' | 'region' {
    if (this.areFound) return 'region';
    if (this.widest <= 2) return 'site';
    return this.rowsThatWide > Math.max(1, 0.7 * this.tested) ? 'window' : 'region';
  }

  count(width: number, p: number, annotation: string): void {
    this.tested++;
    if (width > this.widest) [this.widest, this.rowsThatWide] = [width, 0];
    if (width === this.widest) this.rowsThatWide++;
    const histogram = this.histograms.get(annotation) ?? this.newHistogram(annotation);
    // A table of scores has no p-values, and its rows are counted only to rank the classes.
    histogram[Math.min(HISTOGRAM_BINS - 1, Math.floor(p * HISTOGRAM_BINS) || 0)]++;
  }

  private newHistogram(annotation: string): Float64Array {
    const key = this.histograms.size < MOST_CLASSES ? annotation : OTHER_CLASS;
    const histogram = this.histograms.get(key) ?? new Float64Array(HISTOGRAM_BINS);
    this.histograms.set(key, histogram);
    return histogram;
  }
}
