// Writes the table of dmr-score that has a row for each site.
import { type DmrLayout, dmrHeaderLine } from '../../formats/dmr/modkit.js';
import { COMMA } from '../../formats/text/bytes.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import { type Batch, type Batches, STRAND_SYMBOLS } from '../../table/batch.js';
import { CALL_WIDTH, endOfSite, MOD, TOTAL, VALID } from './calls.js';
import { balance, codeKey, differenceScore, CodeCounts } from './code-counts.js';
import { type EffectColumns, writeCohenH, writeCountColumns } from './count-columns.js';
import type { MapEstimator } from './map-pvalue.js';
import type { Group } from './samples.js';

/** A listener is given each site that is written. `a` and `b` are reused for the next site. */
export interface SiteListener {
  add(chrom: string, position: number, score: number, a: CodeCounts, b: CodeCounts): void;
  /** Called between batches. */
  flush(): Promise<void>;
}

export interface SiteOptions extends EffectColumns {
  readonly estimator: MapEstimator;
  readonly header: boolean;
  readonly listener?: SiteListener;
  readonly report: Reporter;
}

/** One group's calls at the current site. */
class Side {
  readonly samples: readonly CodeCounts[];
  readonly pooled: CodeCounts;
  readonly balanced = new CodeCounts();
  /** How many of the samples have calls. */
  present = 0;

  constructor(private readonly members: readonly number[]) {
    this.samples = members.map(() => new CodeCounts());
    this.pooled = members.length === 1 ? this.samples[0] : new CodeCounts();
  }

  get percentPresent(): number {
    return Math.floor(Math.fround(Math.fround(this.present / this.samples.length) * 100));
  }

  read({ counts, width, name }: Batch, keys: readonly number[], first: number, end: number): void {
    const { members, samples, pooled } = this;
    pooled.clear();
    this.present = 0;
    for (let member = 0; member < members.length; member++) {
      const codeCounts = samples[member].clear();
      for (let row = first, at = first * width + CALL_WIDTH * members[member]; row < end; row++, at += width) {
        if (counts[at + VALID] === 0) continue;
        codeCounts.count(keys[name[row]], counts[at + MOD]);
        codeCounts.total += counts[at + TOTAL];
      }
      if (codeCounts.total > 0) this.present++;
      if (codeCounts !== pooled) pooled.add(codeCounts);
    }
  }
}

/** A row for each position and strand at which both groups have calls. */
export async function* scoreSites(
  calls: Batches,
  groups: readonly Group[],
  options: SiteOptions,
): AsyncGenerator<Uint8Array> {
  const { estimator, cohenH, listener, report } = options;
  const [a, b] = groups.map(({ members }) => new Side(members));
  const layout: DmrLayout = { rows: 'sites', replicates: replicatesOf(a, b), cohenH };
  const out = new TextBuffer().text(options.header ? dmrHeaderLine(layout) : '');
  let written = 0;
  let oneSided = 0;

  function writeBatch(batch: Batch): void {
    const { chrom, start, strand, length } = batch;
    const keys = batch.names.map((code) => codeKey(code) ?? 0);
    for (let row = 0, end: number; row < length; row = end) {
      end = endOfSite(batch, row);
      a.read(batch, keys, row, end);
      b.read(batch, keys, row, end);
      if (a.present === 0 || b.present === 0) {
        if (a.present + b.present > 0) oneSided++;
        continue;
      }
      const score = differenceScore(a.pooled, b.pooled);
      out.text(chrom).tab().number(start[row]).tab().number(start[row] + 1).text('\t.\t'); // prettier-ignore
      out.f64(score).tab().byte(STRAND_SYMBOLS.charCodeAt(strand[row]));
      writeCountColumns(out, a.pooled, b.pooled);
      writeEstimate(out, estimator.compare(a.pooled, b.pooled));
      if (layout.replicates) writeBalanced(out, a, b, estimator);
      if (layout.replicates === 'matched') writePairs(out, a.samples, b.samples, estimator);
      if (cohenH) writeCohenH(out, a.pooled, b.pooled, options);
      out.newline();
      listener?.add(chrom, start[row], score, a.pooled, b.pooled);
      written++;
    }
  }

  for await (const batch of calls) {
    writeBatch(batch);
    if (out.isFull) yield out.take();
    await listener?.flush();
  }
  yield out.take();
  const remedy = 'check that both sides have the same contigs, strands and first base';
  skipOutOf(report, { of: 'sites', what: 'sites that only one side has', remedy }, oneSided, oneSided + written);
  if (written === 0) report.warn('no site has usable calls on both sides');
}

function replicatesOf({ samples: a }: Side, { samples: b }: Side): DmrLayout['replicates'] {
  if (a.length !== b.length) return 'unmatched';
  return a.length > 1 ? 'matched' : undefined;
}

function writeEstimate(out: TextBuffer, { pValue, effect }: MapEstimator): void {
  out.tab().f64(pValue).tab().f64(effect);
}

function writeBalanced(out: TextBuffer, a: Side, b: Side, estimator: MapEstimator): void {
  writeEstimate(out, estimator.compare(balance(a.samples, a.balanced), balance(b.samples, b.balanced)));
  out.tab().number(a.percentPresent).tab().number(b.percentPresent);
}

/** Compares the i-th sample of a with the i-th of b. If only one of some pair has calls, both columns are `-`. */
function writePairs(
  out: TextBuffer,
  a: readonly CodeCounts[],
  b: readonly CodeCounts[],
  estimator: MapEstimator,
): void {
  for (let pair = 0; pair < a.length; pair++) {
    if (a[pair].total > 0 === b[pair].total > 0) continue;
    out.text('\t-\t-');
    return;
  }
  for (let column = 0; column < 2; column++) {
    out.tab();
    for (let pair = 0, count = 0; pair < a.length; pair++) {
      if (a[pair].total === 0) continue;
      if (count++ > 0) out.byte(COMMA);
      estimator.compare(a[pair], b[pair]);
      out.f64(column === 0 ? estimator.pValue : estimator.effect);
    }
  }
}
