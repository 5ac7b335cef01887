import { command } from '../cli/command.js';
import { noEffect } from '../cli/options.js';
import { regionOption, tableOutputOptions } from '../cli/shared-options.js';
import { populationsOf } from '../formats/popgen/meta.js';
import { readTable } from '../formats/read-table.js';
import { writeTable } from '../formats/write-table.js';
import { displayName } from '../io/read/raw-input.js';
import { callableSites } from '../popgen/depth/callable.js';
import { depthsOfTable } from '../popgen/depth/merge.js';
import { keepChosenContigs } from '../table/contigs.js';
import { assignmentOf, callableOptions, callableRulesOf, contigChoiceOf } from './shared/population-options.js';
import { populationOptions, sampleListOf } from './shared/population-options.js';

export default command({
  summary: 'turn a table of depth into a mask of callable sites',
  job: 'Table to table',
  options: {
    ...callableOptions,
    ...populationOptions,
    region: regionOption,
    ...tableOutputOptions,
    forceSamples: noEffect({ arity: 0 }),
    threads: noEffect({ short: 't' }),
  },
  async run(context) {
    const { options, inputs, output, report } = context;
    const rules = await callableRulesOf(context);
    const choice = await contigChoiceOf(options, report);
    const listed = assignmentOf(await sampleListOf(options, report));
    const depths = await readTable(inputs, { region: options.region, writtenBy: 'depth-merge', report });
    const table = keepChosenContigs(depths, choice, report);
    const assignment =
      listed ?? assignmentOf({ file: displayName(inputs[0]), populations: populationsOf(table.header) });
    await writeTable(callableSites(depthsOfTable(table), rules, assignment, report), output);
  },
});
