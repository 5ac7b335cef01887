import { command } from '../cli/command.js';
import { choice, list, noEffect, real } from '../cli/options.js';
import {
  forbidEmptyOption,
  genomeSizesOption,
  regionOption,
  tableOutputOptions,
  threadsOption,
} from '../cli/shared-options.js';
import { COLUMN_FORMATS } from '../formats/depth/columns.js';
import { withPopulations } from '../formats/popgen/meta.js';
import { writeTable } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { STDIN } from '../io/read/raw-input.js';
import { callableSites } from '../popgen/depth/callable.js';
import { mergeDepths } from '../popgen/depth/merge.js';
import { listedTracks, noteOtherNames, renamedTracks } from '../popgen/depth/names.js';
import { openDepthTracks } from '../popgen/depth/open-tracks.js';
import { matchPopulations } from '../popgen/populations.js';
import { samplesOf } from '../table/header.js';
import { joinRuns } from '../table/runs.js';
import { assignmentOf, callableOptions, callableRulesOf, contigChoiceOf } from './shared/population-options.js';
import { genomeOf, populationOptions, sampleListOf } from './shared/population-options.js';

const CALLABLE_KEYS = Object.keys(callableOptions) as (keyof typeof callableOptions)[];

export default command({
  summary: 'join D4, gVCF, bedGraph and samtools depth files into one table of depth',
  job: 'Files to table',
  options: {
    names: list({ help: 'name the samples, in place of the names of their files' }),
    format: choice(COLUMN_FORMATS, { help: 'read plain columns as this format, in place of recognising it' }),
    minGq: real({ min: 0, default: 1, placeholder: 'N', help: 'pass over gVCF calls with a lower GQ, RGQ or GQX' }),
    region: regionOption,
    genomeSizes: genomeSizesOption('which set the order'),
    ...populationOptions,
    ...callableOptions,
    forbidEmpty: forbidEmptyOption,
    threads: threadsOption,
    ...tableOutputOptions,
    forceSamples: noEffect({ arity: 0 }),
  },
  async run(context) {
    const { options, inputs, output, report, addInputs, given } = context;
    const { names, format, minGq, forbidEmpty, region, threads } = options;
    const rules = CALLABLE_KEYS.some(given) ? await callableRulesOf(context) : undefined;
    const choice = await contigChoiceOf(options, report);
    const sizes = await genomeOf(options.genomeSizes, report);
    const sampleList = await sampleListOf(options, report);
    const listedPaths = sampleList?.paths?.();
    if (listedPaths && (names || inputs.some((path) => path !== STDIN))) {
      throw new UsageError('--samples gives the files and their names; leave out the operands and --names');
    }
    if (listedPaths) addInputs(listedPaths);

    const files = await openDepthTracks(listedPaths ?? inputs, { minGq, format, forbidEmpty }, threads, report);
    const tracks = sampleList && listedPaths ? listedTracks(files, sampleList.samples) : files.flat();
    if (!names && !listedPaths) noteOtherNames(tracks, report);
    const depths = mergeDepths(names ? renamedTracks(tracks, names) : tracks, { choice, region, sizes, report });
    const assignment = assignmentOf(sampleList);
    if (rules) {
      await writeTable(callableSites(depths, rules, assignment, report), output);
    } else {
      const matched = assignment && matchPopulations(assignment, samplesOf(depths.header), 'the input', report);
      const header = withPopulations(depths.header, matched?.populations);
      await writeTable({ header, batches: joinRuns(depths.grids, tracks.length) }, output);
    }
  },
});
