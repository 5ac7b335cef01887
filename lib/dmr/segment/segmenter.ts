// Joins scored sites into segments that are the `same` in two groups, or `different`.
import { dmrHeaderLine, SEGMENT_STATES } from '../../formats/dmr/modkit.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Reporter } from '../../io/reporter.js';
import type { Sink } from '../../io/write/sink.js';
import { differenceScore, CodeCounts } from '../score/code-counts.js';
import { type EffectColumns, writeCohenH, writeCounts, writeShares } from '../score/count-columns.js';
import type { SiteListener } from '../score/sites.js';
import { Model, type ModelSettings } from './model.js';

export interface SegmentOptions extends ModelSettings, EffectColumns {
  /** Sites this far apart, or further, are never in one segment. */
  readonly maxGapSize: number;
  readonly header: boolean;
}

/** Consecutive sites of one state. */
class Segment {
  first = 0;
  last = 0;
  sites = 0;
  readonly a = new CodeCounts();
  readonly b = new CodeCounts();

  extend(first: number, last: number, sites: number, a: CodeCounts, b: CodeCounts): void {
    if (this.sites === 0) this.first = first;
    this.last = last;
    this.sites += sites;
    this.a.add(a);
    this.b.add(b);
  }

  clear(): void {
    this.sites = 0;
    this.a.clear();
    this.b.clear();
  }
}

const NOTHING_DIFFERS =
  'no segment is different; a weak difference shows sooner if you add up the strands with site-combine --strands before scoring, or raise --significance-factor';

/**
 * Viterbi's algorithm in constant memory. Staying `different` is never less likely than becoming so; hence the best
 * paths to the two states either both come from one state, which settles all earlier sites, or each stay in their own.
 * The unsettled sites therefore share a state, and only their sum is kept.
 */
export class Segmenter implements SiteListener {
  private readonly model: Model;
  private readonly out = new TextBuffer();
  private readonly settled = new Segment();
  private readonly unsettled = new Segment();
  private settledIsDifferent = false;
  private readonly statesWritten = new Set<boolean>();
  private chrom = '';
  /** The weight of the best path that ends in `different`, minus that of the best that ends in `same`. */
  private lead = 0;

  constructor(
    private readonly sink: Sink,
    private readonly options: SegmentOptions,
  ) {
    this.model = new Model(options);
    if (options.header) this.out.text(dmrHeaderLine({ rows: 'segments', cohenH: options.cohenH }));
  }

  add(chrom: string, position: number, score: number, a: CodeCounts, b: CodeCounts): void {
    const { model, unsettled } = this;
    const distance = position - unsettled.last;
    if (unsettled.sites > 0 && chrom === this.chrom && distance < this.options.maxGapSize) {
      this.step(model.stayChance(distance));
    } else {
      this.endChain();
      this.chrom = chrom;
      this.lead = model.becomeDifferent - model.staySame;
    }
    this.lead += model.evidence(score);
    unsettled.extend(position, position, 1, a, b);
  }

  async flush(): Promise<void> {
    if (this.out.isFull) await this.sink.write(this.out.take());
  }

  /** Runs `feed`, which adds the sites, and then completes the output. If anything fails, the output is aborted. */
  async run(feed: () => Promise<void>, report: Reporter): Promise<void> {
    try {
      await feed();
      this.endChain();
      await this.sink.write(this.out.take());
      await this.sink.close();
      if (this.statesWritten.has(false) && !this.statesWritten.has(true)) report.note(NOTHING_DIFFERS);
    } catch (error) {
      await this.sink.abort();
      throw error;
    }
  }

  private step(stayChance: number): void {
    const { staySame, becomeDifferent } = this.model;
    const leave = this.lead + Math.log(1 - stayChance);
    const stay = this.lead + Math.log(stayChance);
    if (leave >= staySame) this.settle(true);
    else if (becomeDifferent >= stay) this.settle(false);
    this.lead = Math.max(stay, becomeDifferent) - Math.max(leave, staySame);
  }

  private settle(isDifferent: boolean): void {
    const { first, last, sites, a, b } = this.unsettled;
    if (isDifferent !== this.settledIsDifferent) this.writeSettled();
    this.settledIsDifferent = isDifferent;
    this.settled.extend(first, last, sites, a, b);
    this.unsettled.clear();
  }

  private endChain(): void {
    if (this.unsettled.sites > 0) this.settle(this.lead >= 0);
    this.writeSettled();
  }

  private writeSettled(): void {
    const { out } = this;
    const { first, last, sites, a, b } = this.settled;
    if (sites === 0) return;
    this.statesWritten.add(this.settledIsDifferent);
    out.text(this.chrom).tab().number(first).tab().number(last + 1).tab(); // prettier-ignore
    out.text(SEGMENT_STATES[Number(this.settledIsDifferent)]).tab();
    out.f64(differenceScore(a, b)).tab().number(sites);
    writeCounts(writeCounts(out, a), b);
    writeShares(out, a, b).tab().f32(a.fraction - b.fraction); // prettier-ignore
    if (this.options.cohenH) writeCohenH(out, a, b, this.options);
    out.newline();
    this.settled.clear();
  }
}
