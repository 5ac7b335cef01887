import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Reporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { countColumns } from '../../table/header.js';
import { compareNames, Names } from '../../table/names.js';
import type { SpooledInput } from './ingest-all.js';
import { RunCursor } from './runs.js';

/** For the read buffers of all inputs together. */
const CURSOR_BYTES = 16 << 20;

export interface JoinPlan {
  readonly contigs: readonly string[];
  /** Counts per sample. The second is `valid`. */
  readonly fieldCount: number;
  /** Add all samples into one. */
  readonly pool: boolean;
  /** A site needs this many samples with coverage, and this much coverage in all. */
  readonly leastSamples: number;
  readonly leastReads: number;
}

/** One input's place in the join. */
interface Side {
  readonly input: SpooledInput;
  readonly cursor: RunCursor;
  /** The join's id for each of the input's names. Ids are in name order, so they serve as ranks too. */
  readonly nameIds: Uint16Array;
  /** Where each of its counts goes in a joined row. */
  readonly targets: Int32Array;
}

/** The outer join of spooled inputs. Closes their spools. */
export async function* joinInputs(inputs: readonly SpooledInput[], plan: JoinPlan, report: Reporter): Batches {
  const join = new Join(inputs, plan);
  try {
    for (const chrom of plan.contigs) {
      join.begin(chrom);
      while (join.fill()) yield* await nextTurn(join.builder.drain());
    }
    yield* join.builder.finish();
    report.skip('rows covered in too few samples', join.inTooFewSamples);
    report.skip('rows with too few reads', join.withTooFewReads);
  } finally {
    for (const { spool } of inputs) spool.close();
  }
}

class Join {
  readonly builder: BatchBuilder;
  inTooFewSamples = 0;
  withTooFewReads = 0;
  private readonly sides: readonly Side[];
  private present: readonly Side[] = [];
  private chrom = '';

  constructor(
    inputs: readonly SpooledInput[],
    private readonly plan: JoinPlan,
  ) {
    const names = new Names();
    names.adopt([...new Set(inputs.flatMap((input) => input.names))].sort(compareNames));
    let total = 0;
    this.sides = inputs.map((input) => {
      const width = countColumns(input.header).length;
      const nameIds = Uint16Array.from(names.adopt(input.names));
      const targets = Int32Array.from({ length: width }, (_, column) =>
        plan.pool ? column % plan.fieldCount : total + column,
      );
      total += width;
      const cursor = new RunCursor(input.spool, width, nameIds, Math.ceil(CURSOR_BYTES / inputs.length));
      return { input, cursor, nameIds, targets };
    });
    this.builder = new BatchBuilder(plan.pool ? plan.fieldCount : total, 0, names);
  }

  begin(chrom: string): void {
    this.chrom = chrom;
    this.present = this.sides.filter(({ input, cursor }) => {
      const run = input.runs.get(chrom);
      return run && cursor.open(run);
    });
  }

  /** Joins rows until the builder has a batch. False when the contig is done. */
  fill(): boolean {
    const { present, builder } = this;
    const { counts } = builder;
    const isFiltered = this.plan.leastSamples > 0 || this.plan.leastReads > 0;
    if (present.length === 0) return false;
    while (!builder.hasBatches) {
      // A joined row has columns for every input anyway, so a heap would save nothing over this scan.
      let least = present[0];
      for (let side = 1; side < present.length; side++)
        if (present[side].cursor.key < least.cursor.key) least = present[side];
      const { key, start, name, strand } = least.cursor;
      if (key === Infinity) return false;

      const isKept = !isFiltered || this.passes(key);
      const at = isKept ? builder.add(this.chrom, start, start + 1, least.nameIds[name], strand) : 0;
      for (let side = 0; side < present.length; side++) {
        const { cursor, targets } = present[side];
        if (cursor.key !== key) continue;
        for (let column = 0; isKept && column < targets.length; column++)
          counts[at + targets[column]] += cursor.counts[column];
        cursor.advance();
      }
    }
    return true;
  }

  private passes(key: number): boolean {
    const { fieldCount, leastSamples, leastReads } = this.plan;
    let samples = 0;
    let reads = 0;
    for (const { cursor } of this.present) {
      for (let valid = 1; cursor.key === key && valid < cursor.counts.length; valid += fieldCount) {
        if (cursor.counts[valid] > 0) samples++;
        reads += cursor.counts[valid];
      }
    }
    if (samples < leastSamples) this.inTooFewSamples++;
    else if (reads < leastReads) this.withTooFewReads++;
    return samples >= leastSamples && reads >= leastReads;
  }
}
