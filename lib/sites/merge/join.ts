import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Reporter } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';
import { type Batch, type Batches, filterRows } from '../../table/batch.js';
import { compareNames, Names } from '../../table/names.js';
import type { SpooledInput } from './ingest-all.js';
import { RunJoin, type Side, type SideVisitor } from './run-join.js';
import { BlockReader, RunReader } from './run-readers.js';
import { type Run, runsByRank } from './runs.js';
import { WindowJoin } from './window-join.js';

export interface JoinPlan {
  readonly contigs: readonly string[];
  /** Counts per sample. The second is `valid`. */
  readonly fieldCount: number;
  /** For each input, the joined sample that each of its own is added to. */
  readonly places: readonly (readonly number[])[];
  /** The number of joined counts. */
  readonly width: number;
  /** A site needs this many samples with coverage, and this much coverage in all. */
  readonly leastSamples: number;
  readonly leastReads: number;
  /** A sample with less coverage than this at a site is taken to lack the site. */
  readonly leastCoverage: number;
}

export const filtersSites = ({ leastSamples, leastReads }: JoinPlan): boolean => leastSamples > 0 || leastReads > 0;

/** The outer join of spooled inputs. Closes their spools. */
export async function* joinInputs(inputs: readonly SpooledInput[], plan: JoinPlan, report: Reporter): Batches {
  const names = rankedNames(inputs);
  const join = new RunJoin(plan.width, names.list);
  const filter = filtersSites(plan) ? new CoverageFilter(plan, join.mostRows, report) : undefined;
  const blankShallow = plan.leastCoverage > 1 ? shallowBlanker(plan, report) : undefined;
  const readerOf: ReaderOf<RunReader> = (...place) => new RunReader(...place, blankShallow);
  for (const [chrom, sides] of sidesByContig(inputs, names, plan, readerOf, report)) {
    for (let batch; (batch = join.next(chrom, sides, filter?.tally));) {
      const kept = filter ? filter.apply(batch) : batch;
      if (kept) yield await nextTurn(kept);
    }
  }
}

/** Gives what `sumWindows` would make of `joinInputs`, for a plan that filters no sites. */
export async function* joinWindows(
  inputs: readonly SpooledInput[],
  plan: JoinPlan,
  { size, lengths }: { readonly size: number; readonly lengths: ReadonlyMap<string, number> },
  report: Reporter,
): Batches {
  const names = rankedNames(inputs);
  const join = new WindowJoin(plan.width, names, size);
  for (const [chrom, sides] of sidesByContig(inputs, names, plan, (...place) => new BlockReader(...place), report))
    for (const batch of join.sum(chrom, sides, lengths.get(chrom))) yield await nextTurn(batch);
  yield* join.builder.finish();
}

/** Ids are given in name order, so they serve as ranks too. */
function rankedNames(inputs: readonly SpooledInput[]): Names {
  const names = new Names();
  names.adopt([...new Set(inputs.flatMap((input) => input.names))].sort(compareNames));
  return names;
}

type ReaderOf<Reader> = (spool: Spool, width: number, ranks: Uint16Array) => Reader;

/** Each contig, with the inputs that have it, each at the start of its run. Closes their spools at the end. */
function* sidesByContig<Reader extends { open(run: Run): Reader }>(
  inputs: readonly SpooledInput[],
  names: Names,
  plan: JoinPlan,
  readerOf: ReaderOf<Reader>,
  report: Reporter,
): Generator<[string, Side<Reader>[]]> {
  const { fieldCount } = plan;
  const sides = inputs.map((input, index) => {
    const places = plan.places[index];
    const width = places.length * fieldCount;
    const targets = Int32Array.from(
      { length: width },
      (_, column) => places[Math.floor(column / fieldCount)] * fieldCount + (column % fieldCount),
    );
    return { reader: readerOf(input.spool, width, Uint16Array.from(names.adopt(input.names))), targets };
  });
  const rankOf = new Map(plan.contigs.map((chrom, rank) => [chrom, rank]));
  const runsOf = inputs.map(({ runs }) => runsByRank(runs, rankOf));
  const bytes = inputs.reduce((sum, { spool }) => sum + spool.size, 0);
  let done = 0;
  try {
    for (const [rank, chrom] of plan.contigs.entries()) {
      report.progress('joining', done / Math.max(1, bytes));
      const present = sides.filter(({ reader }, index) => {
        const run = runsOf[index](rank);
        done += run?.size ?? 0;
        return run && reader.open(run);
      });
      yield [chrom, present];
    }
  } finally {
    for (const { spool } of inputs) spool.close();
  }
}

function shallowBlanker({ fieldCount, leastCoverage }: JoinPlan, report: Reporter) {
  return (counts: Float64Array): void => {
    let blanked = 0;
    for (let first = 0; first < counts.length; first += fieldCount) {
      if (counts[first + 1] === 0 || counts[first + 1] >= leastCoverage) continue;
      counts.fill(0, first, first + fieldCount);
      blanked++;
    }
    report.skip("samples' rows with too little coverage", blanked);
  };
}

class CoverageFilter {
  private readonly samples: Uint32Array;
  private readonly reads: Float64Array;

  constructor(
    private readonly plan: JoinPlan,
    mostRows: number,
    private readonly report: Reporter,
  ) {
    this.samples = new Uint32Array(mostRows);
    this.reads = new Float64Array(mostRows);
  }

  readonly tally: SideVisitor = ({ counts, width }, from, rows) => {
    for (let valid = 1; valid < width; valid += this.plan.fieldCount) {
      for (let index = 0; index < rows.length; index++) {
        const reads = counts[(from + index) * width + valid];
        if (reads > 0) this.samples[rows[index]]++;
        this.reads[rows[index]] += reads;
      }
    }
  };

  apply(batch: Batch): Batch | undefined {
    const { samples, reads } = this;
    const { leastSamples, leastReads } = this.plan;
    const kept = filterRows(batch, (row) => samples[row] >= leastSamples && reads[row] >= leastReads);
    const inTooFew = samples.subarray(0, batch.length).filter((count) => count < leastSamples).length;
    this.report.skip('rows covered in too few samples', inTooFew);
    this.report.skip('rows with too few reads', batch.length - inTooFew - (kept?.length ?? 0));
    samples.fill(0);
    reads.fill(0);
    return kept;
  }
}
