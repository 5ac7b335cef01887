import { command } from '../cli/command.js';
import { choice, list, text, toggle } from '../cli/options.js';
import { outputOption, tableOutputOptions } from '../cli/shared-options.js';
import { BEDMETHYL_HEADER } from '../formats/site-exports/bedmethyl.js';
import { writeRows, writeTable } from '../formats/write-table.js';
import { quote, UsageError } from '../io/errors.js';
import { FolderFiles } from '../io/write/folder-files.js';
import { writeText } from '../io/write/output.js';
import { codeFrom } from '../modbam/calls/codes.js';
import { phasedHeader } from '../modbam/pileup/phased.js';
import { partsOf, pileUp, textOf } from '../modbam/pileup/pileup.js';
import { formatThresholds } from '../modbam/sample/estimate.js';
import { motifsOf, ONE_BAM, requirePalindromes } from './shared/modbam-options.js';
import { pileupOptions, pileupTuningOptions, preparePileup } from './shared/pileup-options.js';

export default command({
  summary: 'count the modification calls of sorted reads at each position, as bedMethyl',
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    preset: choice(['traditional'], {
      requires: ['ref'],
      conflicts: ['ignore', 'combineMods', 'motif'],
      help: 'the same as --cpg --ignore h --combine-strands',
    }),
    combineStrands: toggle({ help: "add each motif's two strands, at its plus-strand position" }),
    ...pileupOptions,
    printThresholds: toggle({
      conflicts: ['tabix', 'binary'],
      help: 'only print the thresholds, as one word for --filter-threshold',
    }),
    phased: toggle({
      conflicts: ['partitionTag', 'bedgraph', 'header', 'mixedDelim', 'outDir'],
      help: 'write a site table, with haplotypes 1 and 2 of the HP tag as its samples',
    }),
    partitionTag: list({
      placeholder: 'TAGS',
      requires: ['outDir'],
      help: 'write a file for each value of these tags',
    }),
    bedgraph: toggle({
      requires: ['outDir'],
      conflicts: ['header'],
      help: 'write a bedGraph for each code and strand',
    }),
    outDir: text({ placeholder: 'FOLDER', conflicts: ['output', 'binary'], help: 'where those files go' }),
    prefix: text({ help: 'start the names of those files, or of the haplotypes, with this' }),
    header: toggle({ aliases: ['--with-header'], help: 'start with a line of column names' }),
    ...tableOutputOptions,
    output: outputOption('--out-bed'),
    binary: { ...tableOutputOptions.binary, requires: ['phased'] },
    ...pileupTuningOptions,
  },
  async run({ options: given, inputs, output, report }) {
    const options = given.preset ? { ...given, cpg: true, ignore: codeFrom('h'), combineStrands: true } : given;
    const { combineStrands, partitionTag: partitionTags = [], outDir, prefix, phased } = options;
    const motifs = motifsOf(options);
    if (combineStrands) requirePalindromes(motifs, '--combine-strands');
    const badTag = partitionTags.find((tag) => !/^[A-Za-z][A-Za-z0-9]$/.test(tag));
    if (badTag !== undefined)
      throw new UsageError(`--partition-tag takes tags of two characters, not ${quote(badTag)}`);
    if (outDir !== undefined && !options.bedgraph && partitionTags.length === 0)
      throw new UsageError('--out-dir needs --bedgraph or --partition-tag; for one file, use -o');
    if (prefix !== undefined && outDir === undefined && !phased)
      throw new UsageError('--prefix needs --out-dir or --phased');
    if (prefix !== undefined && /\p{Cc}/u.test(prefix))
      throw new UsageError('--prefix cannot hold a tab or a line break');

    const { reads, locus, settings } = await preparePileup(inputs[0], options, motifs, report);
    if (options.printThresholds) return writeText(`${formatThresholds(settings.thresholds)}\n`, output.path);
    const layout = { mixedDelim: options.mixedDelim, partitionTags, isBedGraph: options.bedgraph, isPhased: phased };
    const results = pileUp('pileupJob', reads, locus, { ...settings, combineStrands, layout });
    const header = options.header ? BEDMETHYL_HEADER : '';
    if (outDir !== undefined)
      return new FolderFiles(outDir, prefix).write(
        partsOf(results, ({ pieces }) => pieces),
        header,
      );
    if (!phased) return writeRows(textOf(results, header), output, { headerLines: Number(options.header) });
    const isCpg = motifs.length === 1 && motifs[0].sequence === 'CG' && motifs[0].offset === 0;
    const batches = partsOf(results, (result) => result.batches);
    return writeTable(
      { header: phasedHeader(prefix, reads.header, { isMerged: combineStrands, isCpg }), batches },
      output,
    );
  },
});
