import { dirname, isAbsolute, join } from 'node:path';
import { command } from '../cli/command.js';
import { custom, inputFile, integer, list, outputFile, real, text, toggle } from '../cli/options.js';
import { sampleSheetSpec } from '../cli/shared-options.js';
import { formatIni } from '../formats/tracks-file/ini.js';
import { readTracksFile, standardSections, type Track, tracksOf } from '../formats/tracks-file/tracks-file.js';
import { UsageError } from '../io/errors.js';
import { statOf, STDIN } from '../io/read/raw-input.js';
import { writeText } from '../io/write/output.js';
import { pageOf } from '../plot/page.js';
import { padded, tracksChart } from '../plot/tracks/figure.js';
import { writePage } from '../plot/write.js';
import { parseRegion } from '../table/region.js';
import { destinationOf, pictureOptions, titleOption } from './shared/picture-options.js';

const FLAG_WIDTH = 8;
const withoutFile = { conflicts: ['tracksFile'] };

/** A path in a tracks file counts from the file's own folder, or failing that from the working one, as in modality. */
function located(track: Track, tracksFile: string): Track {
  const find = (path: string): string => {
    const beside = join(dirname(tracksFile), path);
    return path === STDIN || isAbsolute(path) || !statOf(beside) ? path : beside;
  };
  if ('file' in track) return { ...track, file: find(track.file) };
  if (!('data' in track)) return track;
  return { ...track, data: find(track.data), sampleSheet: track.sampleSheet && find(track.sampleSheet) };
}

export default command({
  summary: 'draw methylation, differences, DMRs and genes along a region',
  job: 'Pictures',
  operands: { usage: '[STORE|TABLE]', least: 0, most: 1 },
  options: {
    region: custom(
      { short: 'r', required: true, placeholder: 'REGION', help: 'CHROM or CHROM:START-END, 0-based and half-open' },
      parseRegion,
    ),
    padding: integer({ short: 'p', min: 0, default: 0, help: 'bases to add on each side of the region' }),
    tracksFile: inputFile({ aliases: ['-tf'], placeholder: 'INI', help: 'draw the tracks that this file lists' }),
    sampleSheet: inputFile({ ...sampleSheetSpec, ...withoutFile, requires: ['condition'] }),
    condition: text({
      short: 'c',
      placeholder: 'COLUMN',
      requires: ['sampleSheet'],
      help: 'the column of the sheet that gives the groups',
    }),
    conditionOrder: list({ ...withoutFile, placeholder: 'GROUPS', help: 'only these groups, the reference first' }),
    codes: list({ ...withoutFile, default: ['mc'], help: 'the modifications to draw: mc, hmc, modc or codes' }),
    minCoverage: real({
      ...withoutFile,
      aliases: ['-mcv'],
      min: 0,
      help: 'leave a sample out of a site where it has less coverage',
    }),
    dmrs: inputFile({ ...withoutFile, help: 'add bars for the rows of this DMR table' }),
    genes: inputFile({ ...withoutFile, placeholder: 'GFF', help: 'add the genes of this GFF3 or GTF' }),
    saveTracksFile: outputFile({
      ...withoutFile,
      placeholder: 'INI',
      help: 'write the tracks file that the flags stand for, to edit',
    }),
    disableStrandMerging: toggle({ aliases: ['-dsm'], help: "keep the two strands of a store's CpGs apart" }),
    width: real({
      min: 2,
      max: 200,
      help: `the width of the tracks in inches (default: the file's, or ${FLAG_WIDTH})`,
    }),
    title: titleOption,
    ...pictureOptions,
  },
  async run({ options, inputs, report }) {
    const { tracksFile, saveTracksFile, condition: group, conditionOrder: groupNames } = options;
    const region = padded(options.region, options.padding);
    const destination = destinationOf(options, `tracks_${options.region.text.replace(/[^\w.-]+/g, '_')}`, 'svg');
    if (tracksFile !== undefined && inputs[0] !== STDIN)
      throw new UsageError('a tracks file names its own data; give it or an operand, not both');

    const sections = standardSections({
      ...options,
      data: inputs[0],
      group,
      groupNames,
      width: options.width ?? FLAG_WIDTH,
    });
    const figure = tracksFile === undefined ? tracksOf(sections, report) : await readTracksFile(tracksFile, report);
    const tracks = figure.tracks
      .map((track) => (tracksFile === undefined ? track : located(track, tracksFile)))
      .map((track) => ('data' in track && options.disableStrandMerging ? { ...track, mergeStrands: false } : track));
    const { title = figure.title, width = figure.width } = options;
    const chart = await tracksChart({ title, width, tracks }, region, report);
    await writePage(pageOf(title ?? options.region.text, { name: 'tracks', chart }), destination, report);
    if (saveTracksFile !== undefined) await writeText(formatIni(sections), saveTracksFile);
  },
});
