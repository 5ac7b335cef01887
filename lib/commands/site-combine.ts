import { command } from '../cli/command.js';
import { inputFile, toggle } from '../cli/options.js';
import { aggregateOptions, referenceSpec, tableOutputOptions } from '../cli/shared-options.js';
import { openFasta } from '../formats/fasta/fasta.js';
import { readTable } from '../formats/read-table.js';
import { writeTable } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { combineCodes } from '../sites/combine-codes.js';
import { combineStrands } from '../sites/combine-strands.js';
import { aggregated } from './shared/selection.js';

export default command({
  summary: 'add up strands, modification codes or groups of samples',
  job: 'Table to table',
  options: {
    strands: toggle({ help: 'add the two cytosines of each CpG' }),
    ref: inputFile({
      ...referenceSpec,
      requires: ['strands'],
      help: 'the reference, for sites with no strand or not all in CpGs',
    }),
    codes: toggle({ help: 'add the modifications of each base, so that m and h become C' }),
    ...aggregateOptions,
    ...tableOutputOptions,
  },
  async run({ options, inputs, output, report }) {
    const { strands, ref, codes, aggregateByGroup } = options;
    if (!strands && !codes && aggregateByGroup === undefined)
      throw new UsageError('give --strands, --codes or --aggregate-by-group');
    let table = await readTable(inputs, { report });
    if (codes) table = combineCodes(table, report);
    if (strands) table = combineStrands(table, ref === undefined ? undefined : await openFasta(ref, report), report);
    await writeTable(await aggregated(table, options, report), output);
  },
});
