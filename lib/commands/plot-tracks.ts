import { dirname, isAbsolute, join } from 'node:path';
import { command } from '../cli/command.js';
import {
  bases,
  custom,
  inputFile,
  inputFiles,
  list,
  outputFile,
  real,
  repeated,
  text,
  toggle,
  type Values,
} from '../cli/options.js';
import { conditionSpec, referenceSpec, sampleSheetSpec } from '../cli/shared-options.js';
import { formatIni } from '../formats/tracks-file/ini.js';
import { standardSections } from '../formats/tracks-file/standard.js';
import {
  readTracksFile,
  type Tracks,
  tracksOf,
  USUAL_CALL_THRESHOLD,
  withPaths,
} from '../formats/tracks-file/tracks-file.js';
import { UsageError } from '../io/errors.js';
import { statOf, STDIN } from '../io/read/raw-input.js';
import type { Reporter } from '../io/reporter.js';
import { writeText } from '../io/write/output.js';
import { pageOf } from '../plot/page.js';
import { Annotations } from '../plot/tracks/annotations.js';
import { padded, tracksPlot } from '../plot/tracks/figure.js';
import { READS_ENDING } from '../plot/tracks/read-reads.js';
import { SiteSources } from '../plot/tracks/read-sites.js';
import { writePage } from '../plot/write.js';
import { modalityName } from '../table/codes.js';
import { parseRegion, type Region } from '../table/region.js';
import { destinationOf, pictureOptions, titleOption } from './shared/picture-options.js';

const FLAG_WIDTH = 8;
/** Enough to show a gene's promoter. */
const GENE_PADDING = 2000;
const withoutFile = { conflicts: ['tracksFile'] };
const isReads = (path: string): boolean => READS_ENDING.test(path);

const flags = {
  region: custom(
    {
      short: 'r',
      required: true,
      placeholder: 'REGION',
      help: "CHROM, CHROM:START-END (0-based and half-open), or a gene's name or id",
    },
    parseRegion,
  ),
  padding: bases({
    short: 'p',
    min: 0,
    help: `bases to add on each side (default: 0, or ${GENE_PADDING} for a gene)`,
  }),
  tracksFile: inputFile({ aliases: ['-tf'], placeholder: 'INI', help: 'draw the tracks that this file lists' }),
  sampleSheet: inputFile({ ...sampleSheetSpec, ...withoutFile, requires: ['condition'] }),
  condition: text({ ...conditionSpec, requires: ['sampleSheet'] }),
  conditionOrder: list({ ...withoutFile, placeholder: 'GROUPS', help: 'only these groups, the reference first' }),
  codes: list({
    ...withoutFile,
    help: 'the modifications to draw: mc, hmc, modc or codes (default: those of the input)',
  }),
  minCoverage: real({
    ...withoutFile,
    aliases: ['-mcv'],
    min: 0,
    help: 'leave a sample out of a site where it has less coverage',
  }),
  smooth: bases({
    min: 0,
    placeholder: 'BASES',
    help: "the standard deviation of the lines' Gaussian, or 0 for no lines (default: by the gaps between sites)",
  }),
  coverage: toggle({ ...withoutFile, help: "add each group's read depth" }),
  dmrs: inputFile({ ...withoutFile, help: 'add bars for the rows of this DMR table' }),
  genes: inputFile({ ...withoutFile, placeholder: 'GFF', help: 'add the genes of this GFF3, GTF or BED' }),
  bed: inputFiles({ ...withoutFile, help: 'add a track of the regions in each of these' }),
  highlight: repeated(
    {
      ...withoutFile,
      arity: 1,
      placeholder: 'REGION|BED',
      help: 'shade this region, or those of this file, in all tracks',
    },
    ([word]) => word,
  ),
  reads: inputFiles({ ...withoutFile, help: 'add the single reads of these modBAMs, which may also be operands' }),
  groupReadsBy: text({
    ...withoutFile,
    default: 'HP',
    placeholder: 'TAG',
    help: "the tag that parts each file's reads, or none",
  }),
  filterThreshold: real({
    ...withoutFile,
    min: 0,
    max: 1,
    default: USUAL_CALL_THRESHOLD,
    help: "leave out the reads' calls that are less sure than this",
  }),
  ref: inputFile({ ...referenceSpec, ...withoutFile, help: 'the reference of a CRAM' }),
  saveTracksFile: outputFile({
    ...withoutFile,
    placeholder: 'INI',
    help: 'write the tracks file that the flags stand for, to edit',
  }),
  disableStrandMerging: toggle({ aliases: ['-dsm'], help: "keep the two strands of a store's CpGs apart" }),
  width: real({
    min: 2,
    max: 200,
    conflicts: ['widthMm'],
    help: `the width of the tracks in inches (default: the file's, or ${FLAG_WIDTH})`,
  }),
  title: titleOption,
  ...pictureOptions,
};
type Flags = Values<typeof flags>;

/** A path in a tracks file counts from the file's own folder, or failing that from the working one, as in modality. */
async function readLayout(path: string, { disableStrandMerging, smooth }: Flags, report: Reporter): Promise<Tracks> {
  const find = (named: string): string => {
    const beside = join(dirname(path), named);
    return named === STDIN || isAbsolute(named) || !statOf(beside) ? named : beside;
  };
  const layout = await readTracksFile(path, report);
  const changes = {
    ...(disableStrandMerging && { mergeStrands: false }),
    ...(smooth !== undefined && { smooth, hasLine: smooth > 0 }),
  };
  return {
    ...layout,
    tracks: layout.tracks.map((track) => withPaths('data' in track ? { ...track, ...changes } : track, find)),
  };
}

/** A word with no positions is a gene if an annotation has one of that name, and otherwise a contig. */
async function findRegion(
  { region, padding }: Flags,
  files: readonly string[],
  annotations: Annotations,
): Promise<{ region: Region; gene?: string }> {
  for (const file of region.text === region.chrom ? files : []) {
    const gene = await annotations.findGene(file, region.text);
    if (!gene) continue;
    const { chrom, start, end, name } = gene;
    return {
      region: padded({ chrom, start, end, text: `${chrom}:${start}-${end}` }, padding ?? GENE_PADDING),
      gene: name,
    };
  }
  return { region: padded(region, padding ?? 0) };
}

export default command({
  summary: 'draw methylation, single reads, DMRs and genes along a region',
  job: 'Pictures',
  operands: {
    usage: '[STORE|TABLE] [BAM...]',
    least: 0,
    most: Infinity,
    impliesStdin: false,
    refuse: (operands) =>
      operands.filter((path) => !isReads(path)).length > 1
        ? 'draws one table; join the samples first, as in pileup-merge FILES | plot-tracks'
        : undefined,
  },
  options: flags,
  async run({ options, inputs, report }) {
    const { tracksFile, saveTracksFile, disableStrandMerging } = options;
    const destination = destinationOf(options, `tracks_${options.region.text.replace(/[^\w.-]+/g, '_')}`, 'svg');
    if (tracksFile !== undefined && inputs.some((path) => path !== STDIN))
      throw new UsageError('a tracks file names its own data; give it or an operand, not both');

    const annotations = new Annotations(report);
    const given = tracksFile === undefined ? undefined : await readLayout(tracksFile, options, report);
    const geneFiles =
      given?.tracks.flatMap((track) => (track.kind === 'genes' ? [track.file] : [])) ?? [options.genes ?? []].flat();
    const { region, gene } = await findRegion(options, geneFiles, annotations);
    const sites = new SiteSources(region, report);

    const reads = [...inputs.filter(isReads), ...(options.reads ?? [])];
    const data = inputs.find((path) => !isReads(path)) ?? (given || reads.length > 0 ? undefined : STDIN);
    if (!given && data === undefined && (options.coverage || options.condition !== undefined))
      throw new UsageError(
        '--coverage and --condition need a table of sites; make one with modbam-pileup, and give - if it is piped in',
      );
    const present =
      options.codes ?? (data === undefined ? [] : await sites.codesOf({ data, mergeStrands: !disableStrandMerging }));
    const sections = standardSections({
      ...options,
      ...{
        data,
        reads,
        group: options.condition,
        groupNames: options.conditionOrder,
        width: options.width ?? FLAG_WIDTH,
      },
      codes: present.length > 0 || data === undefined ? present.map(modalityName) : ['mc'],
      highlights: options.highlight.map((word) => (statOf(word) ? { file: word } : { region: word })),
    });
    const layout = given ?? tracksOf(sections, report);
    const { title = layout.title ?? gene, width = layout.width } = options;
    const plot = await tracksPlot({ ...layout, title, width }, { region, sites, annotations, report });
    sites.close();
    await writePage(pageOf(title ?? options.region.text, { name: 'tracks', plot }), destination, report);
    if (saveTracksFile !== undefined) await writeText(formatIni(sections), saveTracksFile);
  },
});
