import { command } from '../cli/command.js';
import { integer, noEffect, toggle } from '../cli/options.js';
import { outputOption, regionOption } from '../cli/shared-options.js';
import { InputError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import { releaseOutputs } from '../io/write/staging.js';
import { chooseRecords } from '../modbam/reads/record-choice.js';
import { CHECK_TABLES, checkTags } from '../modbam/tags/check.js';
import { folderOf, openReads } from './shared/modbam-input.js';
import { folderOptions, ignoreIndexOption, ONE_BAM, readsOptions } from './shared/modbam-options.js';

const FILES = CHECK_TABLES.map((table) => `${table}.tsv`);

export default command({
  summary: "check reads' modification tags, and list the modifications in them",
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    permissive: toggle({ help: 'succeed even if some records are invalid' }),
    region: regionOption,
    numReads: integer({ short: 'n', aliases: ['--head'], min: 1, help: 'only the first so many records' }),
    allowNonPrimary: toggle({ help: 'check secondary, supplementary and duplicate records too' }),
    onlyMapped: toggle({ help: 'only mapped records' }),
    ignoreIndex: ignoreIndexOption,
    ...folderOptions,
    force: { ...folderOptions.force, short: 'f' },
    output: { ...outputOption(), short: undefined, conflicts: ['outDir'] },
    ...readsOptions,
    intervalSize: noEffect({ short: 'i' }),
  },
  async run({ options, inputs, output, report }) {
    const { allowNonPrimary, onlyMapped: mappedOnly, numReads: count } = options;
    const folder = folderOf(options, FILES);
    const reads = await openReads(inputs[0], options, report);
    const { records, errors, tables } = await checkTags(
      chooseRecords(reads, { locus: reads.locate(options.region), allowNonPrimary, mappedOnly, count }),
    );
    const files = tables.flatMap((table, index) => (table === undefined ? [] : [[FILES[index], table] as const]));
    await (folder ? folder.write(files) : writeText(files.map(([, table]) => table).join('\n'), output.path));
    // A table of errors from an earlier run must not pass for this one's.
    for (const name of FILES.filter((_, index) => tables[index] === undefined)) folder?.remove(name);
    // The tables are wanted most when the check fails.
    releaseOutputs();
    if (records === 0) report.warn('there was no record to check');
    if (errors === 0) return;
    const problem = `${errors} of ${records} records have missing or invalid modification tags`;
    if (!options.permissive) throw new InputError(`${problem}; see the table of errors`, { file: reads.name });
    report.warn(problem);
  },
});
