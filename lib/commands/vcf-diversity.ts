import { command } from '../cli/command.js';
import { bases, inputFile, integer, list, someOf, toggle, toNumber } from '../cli/options.js';
import {
  genomeSizesOption,
  regionOption,
  tableOutputOptions,
  threadsOption,
  windowSizeSpec,
} from '../cli/shared-options.js';
import { MAX_PROJECTION } from '../formats/popgen/meta.js';
import { readRegions, readRegionsOrNone } from '../formats/side-files/regions-bed.js';
import { readSiteList } from '../formats/side-files/site-list.js';
import { readVcfHeader } from '../formats/vcf/header.js';
import { writeTable } from '../formats/write-table.js';
import { openInput } from '../io/read/input.js';
import { DEFAULT_STATISTICS, STATISTICS } from '../popgen/diversity/columns.js';
import { diversityTable } from '../popgen/diversity/diversity.js';
import { openMask } from '../popgen/diversity/open-mask.js';
import { sumRegions } from '../sites/window/sum-regions.js';
import {
  assignmentOf,
  contigChoiceOf,
  genomeOf,
  populationOptions,
  sampleListOf,
} from './shared/population-options.js';

export default command({
  summary: 'count the terms of pi, dxy, Fst, theta and other statistics at every base of a VCF',
  job: 'Files to table',
  operands: { usage: '[VCF]', least: 0, most: 1 },
  options: {
    callable: inputFile({
      short: 'c',
      placeholder: 'MASK',
      help: 'the mask that says which samples are callable between records: a store, a table or a BED',
    }),
    roh: inputFile({ short: 'r', placeholder: 'BED', help: 'runs of homozygosity, with the sample in column 4' }),
    stats: someOf(STATISTICS, {
      default: DEFAULT_STATISTICS,
      help: `the statistics to count, among ${STATISTICS.join(', ')}`,
    }),
    projection: list({
      placeholder: 'COPIES',
      help: 'for sfs: the allele copies of the spectrum, for all populations or for each',
    }),
    sitesFile: inputFile({ help: 'count only these bases: a contig and a 1-based position on each line, or a BED' }),
    snpsOnly: toggle({
      help: 'leave out indels and other records of more than one base, with the base that they are at',
    }),
    perSample: toggle({ help: 'count heterozygosity for each sample, as a per-sample mask does' }),
    eachSample: toggle({ conflicts: ['samples', 'populationFile'], help: 'make each sample its own population' }),
    forceSamples: toggle({ help: 'leave out the samples that have no population' }),
    ploidy: integer({
      min: 1,
      max: 1000,
      help: 'the ploidy of all samples between records (default: as their genotypes show)',
    }),
    ...populationOptions,
    region: regionOption,
    genomeSizes: genomeSizesOption("in place of the header's"),
    windowSize: bases(windowSizeSpec),
    regionsFile: inputFile({
      aliases: ['--regions'],
      placeholder: 'BED',
      conflicts: ['windowSize'],
      help: 'sum over these regions, as bed-window would',
    }),
    ...tableOutputOptions,
    threads: threadsOption,
  },
  async run({ options, inputs, output, report }) {
    const { callable, roh, region, regionsFile, sitesFile, threads } = options;
    const settings = {
      ...options,
      report,
      statistics: options.stats,
      projection: options.projection?.map((word) =>
        toNumber(word, '--projection', { min: 2, max: MAX_PROJECTION, whole: true }),
      ),
      sites: sitesFile === undefined ? undefined : await readSiteList(sitesFile, report),
      assignment: assignmentOf(await sampleListOf(options, report)),
      choice: await contigChoiceOf(options, report),
      sizes: await genomeOf(options.genomeSizes, report),
      roh: roh === undefined ? undefined : await readRegionsOrNone(roh, report),
      mask: callable === undefined ? undefined : await openMask(callable, { region, threads, report }),
    };
    let table = await diversityTable(await readVcfHeader(await openInput(inputs[0]), 'vcf-diversity'), settings);
    if (regionsFile !== undefined) table = sumRegions(table, await readRegions(regionsFile, report), { report });
    await writeTable(table, output);
  },
});
