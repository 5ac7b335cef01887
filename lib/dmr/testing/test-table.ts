// The work of dmr-test: prepares the chosen test, and runs it on every row for every contrast.
import { type DmrTable, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { loadStudentTail } from '../../stats/student.js';
import { BatchSpool } from '../../table/batch-spool.js';
import type { Batch, Batches } from '../../table/batch.js';
import { type Table, withMeta } from '../../table/header.js';
import { type Contrast, type Design, locateCounts } from './design.js';
import { LikelihoodRatioTest, WaldTest } from './glm-tests.js';
import { ModeratedTest } from './moderated/moderated-test.js';
import { countByName, pickTrainingRows } from './moderated/training-rows.js';
import { Observations, type RowTest } from './observations.js';

export const TESTS = ['moderated', 'wald', 'lrt'] as const;
export type TestName = (typeof TESTS)[number];

const LEAST_P_VALUE = 1e-300;

export interface TestOptions {
  readonly report: Reporter;
  readonly test: TestName;
  /** Whether the `wald` test corrects for overdispersion. */
  readonly overdispersion?: boolean;
}

/** What is kept for one contrast while rows are tested. */
interface Comparison {
  readonly observations: Observations;
  readonly hasEnoughSamples: boolean;
}

/** The rows to test. For the rows of one name, `testsOf` gives the test of each comparison. */
interface Plan {
  readonly table: Table;
  readonly testsOf: (name: string) => readonly (RowTest | undefined)[] | undefined;
}

/** Tests every row for every contrast. The moderated test reads the whole table before it gives a result. */
export async function testTable(table: Table, design: Design, options: TestOptions): Promise<DmrTable> {
  const offsets = locateCounts(design, table.header, options.report);
  const comparisons = design.contrasts.map((contrast, index) => ({
    observations: new Observations(contrast, offsets[index]),
    hasEnoughSamples: checkSampleSize(contrast, design.covariateCount, options),
  }));
  const plan = await (options.test === 'moderated'
    ? planModerated(table, comparisons)
    : planGlm(table, comparisons, options));
  const areTotals = table.header.rows === 'regions';

  async function* batches(): Batches {
    for await (const batch of plan.table.batches) yield testBatch(batch, areTotals, comparisons, plan);
  }
  return { header: plan.table.header, contrasts: design.contrasts.map(({ groups }) => groups), batches: batches() };
}

function checkSampleSize(contrast: Contrast, covariateCount: number, { test, report }: TestOptions): boolean {
  const { groups, samples, firstGroupSize, model } = contrast;
  const sizes = [firstGroupSize, samples.length - firstGroupSize];
  // The rule for wald and lrt is modality's.
  const need =
    test === 'moderated'
      ? samples.length <= model.columns && `${model.columns + 1} in all`
      : Math.min(...sizes) <= 1 + covariateCount && `${2 + covariateCount} in each group`;
  if (need) {
    const have = groups.map((group, index) => `${sizes[index]} ${quote(group)}`).join(' against ');
    report.warn(
      `too few samples for the ${test} test: ${have}, where it needs ${need}; every p-value of this contrast is 1; dmr-score compares samples that have no replicates`,
    );
  }
  return !need;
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

async function planModerated({ header, batches }: Table, comparisons: readonly Comparison[]): Promise<Plan> {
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
      const test = hasEnoughSamples ? new ModeratedTest(training, observations) : undefined;
      if (test?.scales) scaleLines.push(describeScales(name, observations.contrast, test.scales));
      return test;
    };
    tests.set(name, comparisons.map(learn));
    training.forScales.rows.close();
    training.forPriors.rows.close();
  }
  const table = { header: withMeta(header, 'sample_scales', ...scaleLines), batches: spool.drain() };
  return { table, testsOf: (name) => tests.get(name) };
}

function describeScales(name: string, { groups, samples }: Contrast, scales: Float64Array): string {
  const bySample = Object.fromEntries(samples.map((sample, index) => [sample, Number(scales[index].toPrecision(4))]));
  return JSON.stringify({ name, group_1: groups[0], group_2: groups[1], scales: bySample });
}

function testBatch(batch: Batch, areTotals: boolean, comparisons: readonly Comparison[], { testsOf }: Plan): Batch {
  const tests = batch.names.map(testsOf);
  const width = comparisons.length * RESULT_COLUMNS.length;
  const results = new Float64Array(batch.length * width);
  for (let row = 0, at = 0; row < batch.length; row++) {
    for (let index = 0; index < comparisons.length; index++) {
      const { observations, hasEnoughSamples } = comparisons[index];
      const status = observations.load(batch, row);
      const { groupY, groupN, contrast } = observations;
      const first = groupY[0] / groupN[0];
      const second = groupY[1] / groupN[1];
      results[at++] = (groupN[0] + groupN[1]) / contrast.samples.length / (areTotals ? batch.sites[row] : 1);
      results[at++] = first;
      results[at++] = second;
      results[at++] = second / first;
      results[at++] = second - first;

      const isSettled = !hasEnoughSamples || status === 'constant';
      const test = isSettled || status !== 'testable' ? undefined : tests[batch.name[row]]?.[index];
      test?.run(observations);
      results[at++] = test ? test.statistic : isSettled ? 0 : NaN;
      results[at++] = test ? Math.min(1, Math.max(LEAST_P_VALUE, test.pValue)) : isSettled ? 1 : NaN;
    }
  }
  return { ...batch, width, counts: results };
}
