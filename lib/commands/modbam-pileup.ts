import { command } from '../cli/command.js';
import { choice, flagOf, list, noEffect, text, toggle, type Values } from '../cli/options.js';
import { bgzfOption, newerModkitOption, outputOption, tableOutputOptions } from '../cli/shared-options.js';
import { bedMethylHeader } from '../formats/site-exports/bedmethyl.js';
import { writeRows, writeTable } from '../formats/write-table.js';
import { quote, UsageError } from '../io/errors.js';
import { FolderFiles } from '../io/write/folder-files.js';
import { writeText } from '../io/write/output.js';
import { codeFrom } from '../modbam/calls/codes.js';
import { namedRowsOf } from '../modbam/pileup/named.js';
import { HAPLOTYPE_KEYS } from '../modbam/pileup/partition.js';
import { phasedHeader } from '../modbam/pileup/phased.js';
import { filesOf, partsOf, pileUp, textOf } from '../modbam/pileup/pileup.js';
import { formatThresholds } from '../modbam/sample/estimate.js';
import { bedRModHeaderOf, bedRModOptions, modomicsEntries } from './shared/bedrmod-options.js';
import { modificationsOption, motifsOf, ONE_BAM, requirePalindromes } from './shared/modbam-options.js';
import { pileupOptions, pileupTuningOptions, preparePileup } from './shared/pileup-options.js';

const OPTIONS = {
  modifiedBases: modificationsOption({
    requires: ['ref'],
    help: 'only these modifications, such as 5mC, 6mA or C:m, and only where the reference has their base',
  }),
  preset: choice(['traditional'], {
    requires: ['ref'],
    conflicts: ['ignore', 'combineMods', 'motif'],
    help: 'the same as --cpg --ignore h --combine-strands',
  }),
  combineStrands: toggle({ help: "add each motif's two strands, at its plus-strand position" }),
  ...pileupOptions,
  allowNonPrimary: toggle({ help: 'count secondary and supplementary records too' }),
  printThresholds: toggle({
    conflicts: ['tabix', 'binary', 'bgzf'],
    help: 'only print the thresholds, in the form that --filter-threshold takes',
  }),
  phased: toggle({
    conflicts: ['partitionTag', 'bedgraph'],
    help: 'write a site table, with haplotypes 1 and 2 of the HP tag as its samples; with --out-dir, three bedMethyls',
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
  newerModkit: newerModkitOption(
    'start that line with #, and leave the calls that --edge-filter drops out of column 18',
  ),
  ...bedRModOptions,
  ...tableOutputOptions,
  output: outputOption('--out-bed'),
  binary: { ...tableOutputOptions.binary, requires: ['phased'] },
  bgzf: { ...bgzfOption, conflicts: ['binary'] },
  ...pileupTuningOptions,
  bgzfThreads: noEffect(),
  samplingThreads: noEffect({ short: 's' }),
  highDepth: noEffect({ arity: 0 }),
  duplex: noEffect({ arity: 0 }),
};

function checkSplitting(options: Values<typeof OPTIONS>): void {
  const { partitionTag: tags = [], outDir, prefix, phased } = options;
  const badTag = tags.find((tag) => !/^[A-Za-z][A-Za-z0-9]$/.test(tag));
  if (badTag !== undefined) throw new UsageError(`--partition-tag takes tags of two characters, not ${quote(badTag)}`);
  if (outDir !== undefined && !options.bedgraph && tags.length === 0 && !phased)
    throw new UsageError('--out-dir needs --bedgraph, --partition-tag or --phased; for one file, use -o');
  const ofBedMethyl = (['header', 'mixedDelim', 'bedrmod'] as const).find((key) => options[key]);
  if (phased && outDir === undefined && ofBedMethyl)
    throw new UsageError(`--phased cannot be used with ${flagOf(ofBedMethyl)}, unless --out-dir is given`);
  if (prefix !== undefined && outDir === undefined && !phased)
    throw new UsageError('--prefix needs --out-dir or --phased');
  if (prefix !== undefined && /\p{Cc}/u.test(prefix))
    throw new UsageError('--prefix cannot hold a tab or a line break');
}

export default command({
  summary: 'count the modification calls of sorted reads at each position, as bedMethyl',
  job: 'Reads',
  operands: ONE_BAM,
  options: OPTIONS,
  async run({ options: given, inputs, output, report }) {
    const options = given.preset ? { ...given, cpg: true, ignore: codeFrom('h'), combineStrands: true } : given;
    const { modifiedBases, combineStrands, allowNonPrimary, outDir, prefix, phased, bedrmod } = options;
    const givenMotifs = motifsOf(options);
    if (combineStrands) requirePalindromes(givenMotifs, '--combine-strands');
    checkSplitting(options);
    const named = modifiedBases && namedRowsOf(modifiedBases, givenMotifs, options);
    const motifs = named?.motifs ?? givenMotifs;
    const entries = bedrmod ? modomicsEntries(options, modifiedBases ?? []) : [];

    const { reads, locus, settings } = await preparePileup(inputs[0], options, motifs, report);
    if (options.printThresholds) return writeText(`${formatThresholds(settings.thresholds)}\n`, output.path);
    const layout = {
      mixedDelim: options.mixedDelim,
      partitionTags: options.partitionTag,
      isBedGraph: options.bedgraph,
      isBedRMod: bedrmod,
      isPhased: phased && outDir === undefined,
      hasHaplotypeFiles: phased && outDir !== undefined,
    };
    const counting = { ...settings, combineStrands, named, allowNonPrimary, hidesEdges: options.newerModkit };
    const results = pileUp('pileupJob', reads, locus, { ...counting, layout });
    const header = bedrmod ? bedRModHeaderOf(options, entries, reads.header, output.command) : bedMethylHeader(options);
    if (outDir !== undefined) {
      const files = filesOf(results, phased ? HAPLOTYPE_KEYS : [], options.bgzf ? '.gz' : '');
      return new FolderFiles(outDir, prefix).write(files, header);
    }
    if (!phased) return writeRows(textOf(results, header), output, { headerLines: Number(options.header) });
    const isCpg = motifs.length === 1 && motifs[0].sequence === 'CG' && motifs[0].offset === 0;
    const batches = partsOf(results, (result) => result.batches);
    return writeTable(
      { header: phasedHeader(prefix, reads.header, { isMerged: combineStrands, isCpg }), batches },
      output,
    );
  },
});
