import { basename } from 'node:path';
import { command } from '../cli/command.js';
import { inputFile, integer, list, operandFlag, real } from '../cli/options.js';
import { version } from '../cli/version.js';
import { UsageError } from '../io/errors.js';
import { displayName, fileSize } from '../io/read/raw-input.js';
import { openCalls } from '../plot/calls.js';
import { collectResults } from '../plot/dmr/collect.js';
import { USUAL_SCORE } from '../plot/dmr/findings.js';
import { DMR_FIGURES, dmrPage } from '../plot/dmr/report.js';
import { writePage } from '../plot/write.js';
import { destinationOf, reportOptions } from './shared/picture-options.js';

/** modality's name for the report on a file. */
const reportName = (path: string): string => `${basename(path).replace(/(\.(bed|tsv|txt))?(\.gz)?$/, '')}_volcano`;

export default command({
  summary: 'report on DMR results: the best hits, a volcano, a Manhattan plot and the methods',
  job: 'Pictures',
  options: {
    sites: inputFile({
      placeholder: 'TABLE|STORE',
      help: "the sites that were tested, to show each hit's methylation by sample",
    }),
    filterQvalue: real({ aliases: ['-fq'], min: 0, max: 1, help: 'draw only rows whose q-value is at most this' }),
    filterModDifference: real({
      aliases: ['-fm'],
      min: 0,
      max: 1,
      help: 'draw only rows whose difference is at least this, either way',
    }),
    minScore: real({ default: USUAL_SCORE, help: "the least score of a hit, in dmr-score's tables of regions" }),
    groupNames: list({ placeholder: 'A,B', help: 'what to call the two sides of a table that does not name them' }),
    labels: integer({ min: 0, max: 100, default: 10, help: 'how many of the best hits to name in the figures' }),
    dmrResults: operandFlag({ aliases: ['-dr'] }),
    ...reportOptions(DMR_FIGURES),
  },
  async run({ options, inputs, output, report }) {
    const { title = 'Differential methylation', sites: sitesPath, groupNames: names } = options;
    if (names && names.length !== 2) throw new UsageError('--group-names takes two names, the reference first');
    if (options.figure === 'hit' && sitesPath === undefined) throw new UsageError('--figure hit needs --sites');
    const choices = { ...options, groupNames: names && ([names[0], names[1]] as const) };

    const hasOwnReports = options.outputDir !== undefined && inputs.every((path) => fileSize(path) !== undefined);
    const isEach = hasOwnReports && destinationOf(options, 'dmr', 'html').isInFolder;
    const reports = isEach ? inputs.map((path) => [reportName(path), [path]] as const) : [['dmr', inputs] as const];
    if (new Set(reports.map(([name]) => name)).size < reports.length)
      throw new UsageError('two inputs have one name, so their reports would too; give each its own --output-dir');

    for (const [name, paths] of reports) {
      const destination = destinationOf(options, name, 'html');
      const sites =
        sitesPath === undefined
          ? undefined
          : { table: await openCalls(sitesPath, { report }), file: displayName(sitesPath) };
      const results = await collectResults(paths, choices, report);
      const page = await dmrPage(
        results,
        { ...choices, title, sites, version: version(), command: output.command },
        report,
      );
      await writePage(page, destination, report);
    }
  },
});
