import { command } from '../cli/command.js';
import { choice, inputFile, list, text, toggle } from '../cli/options.js';
import { outputOptions, sampleSheetSpec } from '../cli/shared-options.js';
import { designOf } from '../dmr/testing/design.js';
import { TESTS, testTable } from '../dmr/testing/test-table.js';
import { formatDmrTable } from '../formats/dmr/dmr-test.js';
import { readTable } from '../formats/read-table.js';
import { readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeRows } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';

export default command({
  summary: 'test each site or region for a difference between groups of samples',
  job: 'Differences',
  options: {
    sampleSheet: inputFile({
      ...sampleSheetSpec,
      aliases: [...sampleSheetSpec.aliases, '--dmr-sample-sheet'],
      required: true,
    }),
    condition: text({
      short: 'c',
      aliases: ['--condition-array-name', '-cn'],
      placeholder: 'COLUMN',
      required: true,
      help: 'the column of the sheet that gives the groups',
    }),
    conditionOrder: list({
      aliases: ['-co'],
      placeholder: 'GROUPS',
      help: 'the order of the groups, the reference first (default: that of the sheet)',
    }),
    covariates: list({ placeholder: 'COLUMNS', help: 'adjust for these columns of the sheet' }),
    categorical: list({
      placeholder: 'COLUMNS',
      help: 'columns whose values are labels, though they look like numbers',
    }),
    test: choice(TESTS, { default: 'moderated', help: 'the test' }),
    overdispersion: toggle({ aliases: ['-od'], help: 'correct the wald test for overdispersion; implies --test wald' }),
    ...outputOptions,
  },
  async run({ options, inputs, output, report, given }) {
    const { overdispersion } = options;
    const test = overdispersion && !given('test') ? 'wald' : options.test;
    if (overdispersion && test !== 'wald')
      throw new UsageError(`--overdispersion belongs to the wald test, not to ${test}`);
    const design = designOf(await readSampleSheet(options.sampleSheet, report), options, report);
    const results = await testTable(await readTable(inputs, { report }), design, { test, overdispersion, report });
    await writeRows(formatDmrTable(results, output.command), output);
  },
});
