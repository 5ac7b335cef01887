// A thread's share of dmr-test: it runs the test of each contrast on some rows, and writes the results as text.
import { dmrRowWriter, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { transferableCopy } from '../../io/buffers.js';
import { silentReporter } from '../../io/reporter.js';
import type { Job } from '../../io/threads/shared-stream.js';
import { loadStudentTail } from '../../stats/student.js';
import type { Batch } from '../../table/batch.js';
import type { Header } from '../../table/header.js';
import { type Design, locateCounts } from './design.js';
import { addedColumns, type Effect, effectOf, putEffect } from './effects.js';
import { LikelihoodRatioTest, WaldTest } from './glm-tests.js';
import type { Variances } from './moderated/learn.js';
import { ModeratedTest } from './moderated/moderated-test.js';
import { boundedPValue, Observations, type RowTest } from './observations.js';

export const TESTS = ['moderated', 'wald', 'lrt'] as const;
export type TestName = (typeof TESTS)[number];

/** All that is settled before any row is tested, as plain data. Each list has an item for each contrast. */
export interface TestPlan {
  readonly design: Design;
  readonly header: Header;
  readonly test: TestName;
  /** Whether the `wald` test corrects for overdispersion. */
  readonly overdispersion?: boolean;
  readonly hasEnoughSamples: readonly boolean[];
  /** What the moderated test has learned from the rows of each name. */
  readonly variances: ReadonlyMap<string, readonly (Variances | undefined)[]>;
}

/** What is kept for one contrast while rows are tested. */
interface Comparison {
  readonly observations: Observations;
  readonly effect: Effect;
  readonly hasEnoughSamples: boolean;
}

/** For the rows of one name, gives the test of each contrast. */
type TestsOf = (name: string) => readonly (RowTest | undefined)[] | undefined;

export const TEST_ROWS: Job<TestPlan, readonly Batch[], Uint8Array> = { name: 'test', prepare: rowTester };

async function rowTester(plan: TestPlan): Promise<(batches: readonly Batch[]) => Uint8Array> {
  const { design, header } = plan;
  const locate = locateCounts(design, header, silentReporter);
  const comparisons = design.contrasts.map((contrast, index) => ({
    observations: new Observations(contrast, locate(contrast)),
    effect: effectOf(contrast, locate),
    hasEnoughSamples: plan.hasEnoughSamples[index],
  }));
  const testsOf = await testsFor(plan);
  const writeRows = dmrRowWriter(
    design.contrasts.map(({ sides }) => sides),
    addedColumns(design),
  );
  const out = new TextBuffer();
  return (batches) => {
    for (const batch of batches) writeRows(out, testBatch(batch, header.rows === 'regions', comparisons, testsOf));
    return transferableCopy(out.take());
  };
}

async function testsFor({ design: { contrasts }, test, overdispersion, variances }: TestPlan): Promise<TestsOf> {
  if (test === 'moderated') {
    const moderated = (learned: Variances | undefined, index: number): RowTest | undefined =>
      learned && new ModeratedTest(contrasts[index], learned);
    const byName = new Map([...variances].map(([name, all]) => [name, all.map(moderated)]));
    return (name) => byName.get(name);
  }
  const studentTail = overdispersion ? await loadStudentTail() : undefined;
  const tests = contrasts.map((contrast) =>
    test === 'lrt' ? new LikelihoodRatioTest(contrast) : new WaldTest(contrast, studentTail),
  );
  return () => tests;
}

function testBatch(batch: Batch, areTotals: boolean, comparisons: readonly Comparison[], testsOf: TestsOf): Batch {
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
