import { InputError, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import type { Batch, Batches } from '../table/batch.js';
import { BatchBuilder } from '../table/builder.js';
import { primaryBase } from '../table/codes.js';
import { countColumns, fieldOffsets, type Header, samplesOf, type Table, textColumns } from '../table/header.js';
import { codeOf } from '../table/names.js';
import { wholePositions } from '../table/order.js';
import { foldMotifs } from './fold-motifs.js';

/** Makes one row, named by the base, of all modifications of that base at a site: m and h become C. */
export function combineCodes({ header, batches }: Table, report: Reporter): Table {
  if (header.rows !== 'sites') throw new InputError('--codes needs single sites; put site-combine before bed-window');
  const combiner = new CodeCombiner(header, report);
  async function* combined(): Batches {
    for await (const batch of foldMotifs({ header, batches: wholePositions(batches) }, report).batches) {
      combiner.add(batch);
      yield* combiner.builder.finish();
    }
  }
  return { header, batches: wholePositions(combined()) };
}

class CodeCombiner {
  readonly builder: BatchBuilder;
  private readonly samples: string[];
  private readonly mod: number[];
  private readonly valid: number[];
  private hasWarned = false;
  // For each name of the current batch: its code, and the name of the row that it goes into.
  private codes: string[] = [];
  private targets: number[] = [];

  constructor(
    header: Header,
    private readonly report: Reporter,
  ) {
    this.samples = samplesOf(header);
    this.mod = fieldOffsets(header, 'mod');
    this.valid = fieldOffsets(header, 'valid');
    this.builder = new BatchBuilder(countColumns(header).length, textColumns(header).length);
  }

  add(batch: Batch): void {
    const { start, strand, name, length } = batch;
    this.codes = batch.names.map(codeOf);
    this.targets = this.builder.names.adopt(this.codes.map((code) => this.baseOf(code)));
    const { targets } = this;
    for (let from = 0, to = 0; from < length; from = to) {
      while (to < length && start[to] === start[from] && strand[to] === strand[from]) to++;
      for (let row = from; row < to; row++) {
        let first = from;
        while (targets[name[first]] !== targets[name[row]]) first++;
        if (first === row) this.combine(batch, row, to);
      }
    }
  }

  private baseOf(code: string): string {
    const base = primaryBase(code);
    if (!base) this.report.warn(`the code ${quote(code)} modifies no known base, so its rows stay as they are`);
    return base ?? code;
  }

  /** Combines row `first` with those of its base among the site's later rows. */
  private combine(batch: Batch, first: number, to: number): void {
    const { builder, targets } = this;
    const { counts, width, name } = batch;
    const target = targets[name[first]];
    const at = builder.add(batch.chrom, batch.start[first], batch.end[first], target, batch.strand[first]);
    for (let column = 0; column < batch.texts.length; column++) builder.setText(column, batch.texts[column][first]);
    // Every count but mod describes the site's reads, which each code's row repeats.
    for (let row = first; row < to; row++) {
      for (let column = 0; targets[name[row]] === target && column < width; column++) {
        builder.counts[at + column] = Math.max(builder.counts[at + column], counts[row * width + column]);
      }
    }
    for (let sample = 0; sample < this.mod.length; sample++) {
      builder.counts[at + this.mod[sample]] = this.modified(
        batch,
        first,
        to,
        sample,
        builder.counts[at + this.valid[sample]],
      );
    }
  }

  private modified(batch: Batch, first: number, to: number, sample: number, siteValid: number): number {
    const { counts, width, name } = batch;
    const target = this.targets[name[first]];
    let total = 0;
    for (let row = first; row < to; row++) {
      const valid = counts[row * width + this.valid[sample]];
      const code = this.codes[name[row]];
      if (this.targets[name[row]] !== target || valid === 0) continue;
      if (valid !== siteValid && !this.hasWarned) {
        this.hasWarned = true;
        this.report.warn(
          `codes disagree on valid coverage, first in ${this.where(batch, row, sample)}; the largest is used`,
        );
      }
      const mod = counts[row * width + this.mod[sample]];
      // A row named by the base holds all its modifications already.
      if (code === this.builder.names.list[target]) return mod;
      total += mod;
    }
    if (total <= siteValid) return total;
    throw new InputError(
      `the codes of ${this.where(batch, first, sample)} add up to ${total} calls of ${siteValid} valid ones, so they are not from the same reads`,
    );
  }

  private where(batch: Batch, row: number, sample: number): string {
    return `sample ${quote(this.samples[sample])} at ${batch.chrom}:${batch.start[row]}`;
  }
}
