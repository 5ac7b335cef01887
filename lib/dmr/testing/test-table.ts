// The work of dmr-test: prepares the chosen test, and runs it on every row for every contrast.
import { type DmrTable, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import type { Reporter } from '../../io/reporter.js';
import { loadStudentTail } from '../../stats/student.js';
import { BatchSpool } from '../../table/batch-spool.js';
import type { Batch, Batches } from '../../table/batch.js';
import { type Table, withMeta } from '../../table/header.js';
import { type Design, locateCounts } from './design.js';
import { addedColumns, type Effect, effectOf, putEffect } from './effects.js';
import { LikelihoodRatioTest, WaldTest } from './glm-tests.js';
import { learnVariances } from './moderated/learn.js';
import { ModeratedTest } from './moderated/moderated-test.js';
import { reportScales, SCALES_KEY } from './moderated/sample-scales.js';
import { countByName, pickTrainingRows } from './moderated/training-rows.js';
import { boundedPValue, Observations, type RowTest } from './observations.js';
import { NO_REPLICATES_ADVICE, sampleSizeProblem } from './sample-size.js';

export const TESTS = ['moderated', 'wald', 'lrt'] as const;
export type TestName = (typeof TESTS)[number];

export interface TestOptions {
  readonly report: Reporter;
  readonly test: TestName;
  /** Whether the `wald` test corrects for overdispersion. */
  readonly overdispersion?: boolean;
}

/** What is kept for one contrast while rows are tested. */
interface Comparison {
  readonly observations: Observations;
  readonly effect: Effect;
  readonly hasEnoughSamples: boolean;
}

/** The rows to test. For the rows of one name, `testsOf` gives the test of each comparison. */
interface Plan {
  readonly table: Table;
  readonly testsOf: (name: string) => readonly (RowTest | undefined)[] | undefined;
}

/** Tests every row for every contrast. The moderated test reads the whole table before it gives a result. */
export async function testTable(table: Table, design: Design, options: TestOptions): Promise<DmrTable> {
  const { test, report } = options;
  const locate = locateCounts(design, table.header, report);
  const comparisons = design.contrasts.map((contrast): Comparison => {
    const problem = sampleSizeProblem(contrast, test, design.covariateCount);
    if (problem) report.warn(`${problem}; every p-value of this contrast is 1; ${NO_REPLICATES_ADVICE}`);
    const observations = new Observations(contrast, locate(contrast));
    return { observations, effect: effectOf(contrast, locate), hasEnoughSamples: !problem };
  });
  const plan = await (test === 'moderated'
    ? planModerated(table, comparisons, report)
    : planGlm(table, comparisons, options));
  const areTotals = table.header.rows === 'regions';

  async function* batches(): Batches {
    for await (const batch of plan.table.batches) yield testBatch(batch, areTotals, comparisons, plan);
  }
  const contrasts = design.contrasts.map(({ sides }) => sides);
  return { header: plan.table.header, contrasts, addedColumns: addedColumns(design), batches: batches() };
}

async function planGlm(
  table: Table,
  comparisons: readonly Comparison[],
  { test, overdispersion }: TestOptions,
): Promise<Plan> {
  const studentTail = overdispersion ? await loadStudentTail() : undefined;
  const tests = comparisons.map(({ observations: { contrast } }) =>
    test === 'lrt' ? new LikelihoodRatioTest(contrast) : new WaldTest(contrast, studentTail),
  );
  return { table, testsOf: () => tests };
}

async function planModerated(
  { header, batches }: Table,
  comparisons: readonly Comparison[],
  report: Reporter,
): Promise<Plan> {
  const spool = new BatchSpool();
  const rowCounts = new Map<string, number>();
  for await (const batch of batches) {
    spool.append(batch);
    countByName(rowCounts, batch);
  }

  const tests = new Map<string, (ModeratedTest | undefined)[]>();
  const scaleLines: string[] = [];
  for (const [name, training] of pickTrainingRows(spool, rowCounts)) {
    const learn = ({ observations, hasEnoughSamples }: Comparison): ModeratedTest | undefined => {
      if (!hasEnoughSamples) return undefined;
      const variances = learnVariances(training, observations);
      if (variances.scales) scaleLines.push(reportScales(name, observations.contrast, variances.scales, report));
      return new ModeratedTest(observations.contrast, variances);
    };
    tests.set(name, comparisons.map(learn));
    training.close();
  }
  const table = { header: withMeta(header, SCALES_KEY, ...scaleLines), batches: spool.drain() };
  return { table, testsOf: (name) => tests.get(name) };
}

function testBatch(batch: Batch, areTotals: boolean, comparisons: readonly Comparison[], { testsOf }: Plan): Batch {
  const tests = batch.names.map(testsOf);
  const width = comparisons.length * (RESULT_COLUMNS.length + comparisons[0].effect.added.length);
  const results = new Float64Array(batch.length * width);
  for (let row = 0, at = 0; row < batch.length; row++) {
    for (let index = 0; index < comparisons.length; index++) {
      const { observations, effect, hasEnoughSamples } = comparisons[index];
      const status = observations.load(batch, row);
      effect.measure(observations, batch, row);
      at = putEffect(results, at, effect, observations, areTotals ? batch.sites[row] : 1);

      const isSettled = !hasEnoughSamples || status === 'constant';
      const test = isSettled || status !== 'testable' ? undefined : tests[batch.name[row]]?.[index];
      test?.run(observations);
      results[at++] = test ? test.statistic : isSettled ? 0 : NaN;
      results[at++] = test ? boundedPValue(test) : isSettled ? 1 : NaN;
      for (let column = 0; column < effect.added.length; column++) results[at++] = effect.added[column];
    }
  }
  return { ...batch, width, counts: results };
}
