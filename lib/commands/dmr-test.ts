import { command } from '../cli/command.js';
import { choice, text, toggle } from '../cli/options.js';
import { outputOptions, threadsOption } from '../cli/shared-options.js';
import { designOf } from '../dmr/testing/design.js';
import { TESTS } from '../dmr/testing/test-rows.js';
import { testTable } from '../dmr/testing/test-table.js';
import { readTable } from '../formats/read-table.js';
import { readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeRows } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { designOptions, withDesign } from './shared/design-options.js';

export default command({
  summary: 'test each site or region for a difference between groups of samples',
  job: 'Differences',
  options: {
    ...designOptions,
    joint: toggle({
      conflicts: ['trait', 'interaction'],
      help: 'test all the groups at once, for any difference among them, and not pair by pair',
    }),
    interaction: text({
      placeholder: 'COLUMN',
      help: 'test whether the effect differs between the labels of this column, such as genotypes',
    }),
    test: choice(TESTS, { default: 'moderated', help: 'the statistical test' }),
    overdispersion: toggle({ aliases: ['-od'], help: 'correct the wald test for overdispersion; implies --test wald' }),
    threads: threadsOption,
    ...outputOptions,
  },
  async run({ options, inputs, output, report, given }) {
    const { overdispersion } = options;
    const test = overdispersion && !given('test') ? 'wald' : options.test;
    if (overdispersion && test !== 'wald')
      throw new UsageError(`--overdispersion belongs to the wald test, not to ${test}`);
    const moderatedOnly = (['trait', 'joint', 'interaction'] as const).find(given);
    if (moderatedOnly && test !== 'moderated')
      throw new UsageError(`--${moderatedOnly} belongs to the moderated test, not to ${test}`);
    const design = designOf(await readSampleSheet(options.sampleSheet, report), options, report);
    const settings = { test, overdispersion, threads: options.threads, command: output.command, report };
    const method = ['dmr-test', overdispersion ? 'overdispersed wald' : test] as const;
    const table = withDesign(await readTable(inputs, { report }), design, options, method);
    await writeRows(await testTable(table, design, settings), output);
  },
});
