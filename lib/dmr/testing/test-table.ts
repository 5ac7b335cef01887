// The work of dmr-test: prepares the chosen test, and has it run on every row for every contrast.
import { SCALES_KEY } from '../../formats/dmr/design-line.js';
import { dmrPreamble } from '../../formats/dmr/dmr-test.js';
import type { Reporter } from '../../io/reporter.js';
import { SharedStream } from '../../io/threads/shared-stream.js';
import { BatchSpool } from '../../table/batch-spool.js';
import { type Batch, type Batches, sliceBatch } from '../../table/batch.js';
import { type Table, withMeta } from '../../table/header.js';
import { type Design, locateCounts } from './design.js';
import { addedColumns } from './effects.js';
import { learnVariances, rowsVisited, type Variances } from './moderated/learn.js';
import type { Learner } from './moderated/learning-passes.js';
import { reportScales } from './moderated/sample-scales.js';
import { countByName, pickTrainingRows } from './moderated/training-rows.js';
import { NO_REPLICATES_ADVICE, sampleSizeProblem } from './sample-size.js';
import { TEST_ROWS, type TestPlan } from './test-rows.js';

/** A worker runs slowly until its code is compiled, so it gains nothing on fewer counts than this, over all passes. */
const COUNTS_WORTH_WORKERS = 4_000_000;
/** A task has about this many results or counts, whichever it reaches first. */
const TASK_RESULTS = 4096;
const TASK_COUNTS = 1 << 16;

export interface TestOptions extends Pick<TestPlan, 'test' | 'overdispersion'> {
  readonly threads: number;
  readonly command?: string;
  readonly report: Reporter;
}

/**
 * Gives the table of results as text, which is the same for any number of threads. The moderated test reads the whole
 * table before it gives a result.
 */
export async function testTable(
  input: Table,
  design: Design,
  options: TestOptions,
): Promise<AsyncIterable<Uint8Array>> {
  const { test, overdispersion, report } = options;
  const locate = locateCounts(design, input.header, report);
  const learners = design.contrasts.map((contrast) => {
    const problem = sampleSizeProblem(contrast, test, design.covariateCount);
    if (problem) report.warn(`${problem}; every p-value of this contrast is 1; ${NO_REPLICATES_ADVICE}`);
    const offsets = locate(contrast);
    return problem ? undefined : { contrast, offsets };
  });

  const stream = new SharedStream({ script: new URL('./test-worker.js', import.meta.url), count: options.threads - 1 });
  let rowCount = 0;
  async function* watched(): Batches {
    for await (const batch of input.batches) {
      rowCount += batch.length;
      const visits = rowCount + (test === 'moderated' ? rowsVisited(rowCount) : 0);
      if (visits * batch.width * design.contrasts.length > COUNTS_WORTH_WORKERS) stream.startWorkers();
      yield batch;
    }
  }
  const table = { header: input.header, batches: watched() };
  const { header, batches, variances } =
    test === 'moderated' ? await learnFrom(table, learners, stream, report) : { ...table, variances: new Map() };
  const plan = { design, header, test, overdispersion, variances, hasEnoughSamples: learners.map(Boolean) };

  // The other tests keep pace with their input, whose bar serves for them.
  async function* withProgress(): Batches {
    let done = 0;
    for await (const batch of batches) {
      if (test === 'moderated') report.progress('testing', (done += batch.length) / rowCount);
      yield batch;
    }
  }

  async function* text(): AsyncGenerator<Uint8Array> {
    const rows = Math.ceil(Math.min(TASK_RESULTS / design.contrasts.length, TASK_COUNTS / header.columns.length));
    try {
      yield Buffer.from(dmrPreamble(header, addedColumns(design), options.command));
      yield* stream.map(TEST_ROWS, plan, inTasks(withProgress(), rows));
      report.info(`tested ${rowCount} rows with the ${test} test`);
    } finally {
      await stream.close();
    }
  }
  return text();
}

/** Cuts long batches and gathers short ones, so that a task has from `rows` rows to twice as many. */
async function* inTasks(batches: Batches, rows: number): AsyncGenerator<Batch[]> {
  const task: Batch[] = [];
  let held = 0;
  for await (const batch of batches) {
    for (let from = 0; from < batch.length; from += rows) {
      const part = sliceBatch(batch, from, Math.min(batch.length, from + rows));
      task.push(part);
      if ((held += part.length) < rows) continue;
      held = 0;
      yield task.splice(0);
    }
  }
  yield task;
}

/** Reads the whole table, and gives it again with what was learned. A contrast with too few samples has no learner. */
async function learnFrom(
  { header, batches }: Table,
  learners: readonly (Learner | undefined)[],
  stream: SharedStream,
  report: Reporter,
): Promise<Table & Pick<TestPlan, 'variances'>> {
  const spool = new BatchSpool();
  const rowCounts = new Map<string, number>();
  for await (const batch of batches) {
    spool.append(batch);
    countByName(rowCounts, batch);
  }

  const variances = new Map<string, (Variances | undefined)[]>();
  const scaleLines: string[] = [];
  for (const [name, training] of pickTrainingRows(spool, rowCounts)) {
    const byContrast: (Variances | undefined)[] = [];
    for (const learner of learners) {
      report.progress(
        'learning the variances',
        (variances.size + byContrast.length / learners.length) / rowCounts.size,
      );
      const learned = learner && (await learnVariances(training, learner, stream));
      if (learner && learned?.scales) scaleLines.push(reportScales(name, learner.contrast, learned.scales, report));
      byContrast.push(learned);
    }
    variances.set(name, byContrast);
    training.close();
  }
  return { header: withMeta(header, SCALES_KEY, ...scaleLines), batches: spool.drain(), variances };
}
