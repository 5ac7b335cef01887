import { command } from '../cli/command.js';
import { bases, inputFile, integer, list, noEffect, repeated, text, toggle } from '../cli/options.js';
import { outputOption, outputOptions, referenceSpec } from '../cli/shared-options.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { writeRows } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { STDIN } from '../io/read/raw-input.js';
import { STDOUT } from '../io/write/stdout.js';
import { formatWindows, scoreWindows } from '../modbam/entropy/entropy.js';
import { REGIONS_FILE, regionsOnly, summariseRegions, WINDOWS_FILE } from '../modbam/entropy/regions.js';
import { Reads } from '../modbam/reads/reads.js';
import { bedSitesOf } from '../modbam/reads/site-choice.js';
import { estimateThresholds } from '../modbam/sample/estimate.js';
import { drawPooledSample } from '../modbam/sample/sample.js';
import { parseMotif } from '../motif/reference-motif.js';
import { folderOf, readsOptionsOf, siteChoiceOf } from './shared/modbam-input.js';
import {
  givenThresholds,
  motifsOf,
  readsOptions,
  referenceMotifOptions,
  requirePalindromes,
  samplingOptions,
  thresholdOptions,
} from './shared/modbam-options.js';

export default command({
  summary: 'measure how much the reads over a few neighbouring sites disagree',
  job: 'Reads',
  operands: { usage: '[BAM...]', least: 0, most: Infinity },
  options: {
    inBam: repeated(
      { short: 's', arity: 1, placeholder: 'BAM', file: 'input', isForPeers: true, help: 'the same as an operand' },
      ([path]) => path,
    ),
    ...readsOptions,
    ref: inputFile({
      ...referenceSpec,
      short: 'r',
      required: true,
      help: 'the reference that the reads were aligned to',
    }),
    ...referenceMotifOptions,
    cpg: toggle({ help: 'the same as --motif CG 0 --combine-strands' }),
    base: list({ placeholder: 'BASES', help: 'every site of these bases' }),
    combineStrands: toggle({ help: "pool the reads of a motif's two strands" }),
    numPositions: integer({ short: 'n', default: 4, min: 1, help: 'sites in a window' }),
    windowSize: bases({ short: 'w', default: 50, min: 1, max: 1_000_000, help: 'the most bases that they may span' }),
    minCoverage: integer({ default: 3, min: 1, help: 'the fewest passing calls that each site of a window needs' }),
    maxFilteredPositions: integer({
      min: 0,
      help: 'the most sites of a window at which a read may lack a passing call (default: half)',
    }),
    ...thresholdOptions,
    numReads: { ...samplingOptions.numReads, short: undefined },
    regions: inputFile({
      placeholder: 'BED',
      conflicts: ['tabix'],
      help: 'summarise the windows inside each region; -o then names a folder',
    }),
    prefix: text({ requires: ['regions', 'output'], help: "start the names of the folder's files with this" }),
    force: toggle({ help: "replace the folder's files" }),
    header: toggle({ aliases: ['--with-header'], help: 'start with a line of column names' }),
    dropZeros: toggle({ help: 'leave out windows whose entropy is 0' }),
    ...outputOptions,
    output: outputOption('--out-bed'),
    ioThreads: noEffect(),
    verboseLogging: noEffect({ arity: 0 }),
  },
  async run({ options, inputs, output, report }) {
    const { numPositions: positions, windowSize: size, minCoverage, header, dropZeros } = options;
    const motifs = motifsOf({
      cpg: options.cpg,
      motif: [...options.motif, ...(options.base ?? []).map((base) => parseMotif(base, '0'))],
    });
    const combineStrands = options.combineStrands || options.cpg;
    if (motifs.length === 0) throw new UsageError('give --cpg, --motif or --base');
    if (motifs.some(({ sequence, offset }) => !'ACGT'.includes(sequence[offset])))
      throw new UsageError("a motif's offset must point at A, C, G or T");
    if (combineStrands)
      requirePalindromes(motifs, options.cpg ? '--cpg, which combines strands,' : '--combine-strands');
    const regions = options.regions === undefined ? undefined : await readRegions(options.regions, report);
    const folder = folderOf({ ...options, outDir: regions && output.path !== STDOUT ? output.path : undefined }, [
      REGIONS_FILE,
      WINDOWS_FILE,
    ]);

    const opening = await readsOptionsOf(options, report);
    const paths = [...options.inBam, ...inputs.filter((path) => path !== STDIN || options.inBam.length === 0)];
    const all = await Promise.all(paths.map((path) => Reads.open(path, opening)));
    for (const reads of all) await reads.requireContigs();
    const { contigs } = all[0].header;
    const sites = {
      ...(await siteChoiceOf(all[0], options, motifs)),
      include: regions && bedSitesOf(regions, contigs, report),
    };
    const thresholds =
      givenThresholds(options) ??
      estimateThresholds(
        await drawPooledSample(all, options.numReads),
        { share: options.filterPercentile, byCode: options.modThresholds },
        report,
      );
    const maxUnknown = options.maxFilteredPositions ?? positions >> 1;
    const file = all.map(({ name }) => name).join(' or ');
    const settings = {
      file,
      sites,
      thresholds,
      positions,
      size,
      combineStrands,
      minCoverage,
      maxUnknown,
      header,
      dropZeros,
    };
    const windows = scoreWindows(all, settings);
    if (!regions) return writeRows(formatWindows(windows, contigs, settings), output, { headerLines: Number(header) });
    const pieces = summariseRegions(windows, regions, settings, report);
    return folder ? folder.write(pieces) : writeRows(regionsOnly(pieces), output);
  },
});
