import { command } from '../cli/command.js';
import { bases, integer, list, operandFlag, percentage, real } from '../cli/options.js';
import { allowedChromosomesOption, outputOptions } from '../cli/shared-options.js';
import { labelCriteria, limitCriteria } from '../dmr/filter/criteria.js';
import { filterDmrs, unchanged } from '../dmr/filter/filter.js';
import { RegionMerger } from '../dmr/filter/merge.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { areFoundRegions, columnsOf } from '../formats/dmr/columns.js';
import { UsageError } from '../io/errors.js';
import { parseCode } from '../table/codes.js';
import { modalysisOptions, writeDmrs } from './shared/modalysis-output.js';
import { allowedContigsOf } from './shared/selection.js';

const fraction = { min: 0, max: 1 };

export default command({
  summary: 'keep the rows of a DMR table that pass thresholds, and join neighbours',
  job: 'Differences',
  options: {
    maxQvalue: real({ ...fraction, aliases: ['--max-q-value', '--filter-qvalue'], help: 'the highest q-value' }),
    maxPValue: real({ ...fraction, aliases: ['--max-pvalue'], help: "the highest p-value (modkit's tables: 0.05)" }),
    minDifference: real({
      ...fraction,
      aliases: ['--filter-mod-difference'],
      help: 'the least difference in the modified fraction, in either direction',
    }),
    minScore: real({ help: "the least score (modkit's tables: 5)" }),
    minReads: integer({ min: 0, help: "the least reads in each group (modkit's tables: 5)" }),
    minCoverage: real({ min: 0, aliases: ['-mcv'], help: "the least mean_coverage, in dmr-test's tables" }),
    minPctASamples: percentage({ help: "the least share of group A's samples (modkit's tables: 50)" }),
    minPctBSamples: percentage({ help: "the least share of group B's samples (modkit's tables: 50)" }),
    allowedChromosomes: allowedChromosomesOption,
    codes: list({ help: 'only these modification codes' }),
    groups: list({ placeholder: 'GROUPS', help: 'only the contrasts between these groups' }),
    mergeGap: bases({ min: 0, help: 'join passing rows that are at most this many bases apart' }),
    inputPath: operandFlag(),
    ...outputOptions,
    ...modalysisOptions,
  },
  async run(context) {
    const { options, inputs, report } = context;
    const { mergeGap, groups } = options;
    if (groups?.length === 1) throw new UsageError('--groups needs both groups of a contrast, as in control,case');
    const allowedContigs = await allowedContigsOf(options, report);
    const criteria = { ...options, allowedContigs, codes: options.codes?.map(parseCode) };

    const table = await readDelimited(inputs, report);
    const { file } = table;
    const columns = columnsOf(table);
    const tests = [...labelCriteria(columns, criteria, file), ...limitCriteria(columns, criteria, file, report)];
    if (tests.length === 0) report.warn('no threshold is given, so every row passes; try --max-qvalue 0.05');
    if (options.minDifference !== undefined && areFoundRegions(columns.names))
      report.warn(
        'choosing regions by their difference now leaves their q-values too low; give --min-difference to dmr-find',
      );
    const writer = mergeGap === undefined ? unchanged : new RegionMerger(columns, mergeGap, file, report);
    await writeDmrs(table, writer.addedColumns, filterDmrs(table, columns, tests, writer, report), context);
  },
});
