import { command } from '../cli/command.js';
import { checkFiles } from '../cli/files.js';
import { choice, inputFile, text, toggle } from '../cli/options.js';
import { sampleSheetSpec } from '../cli/shared-options.js';
import { version } from '../cli/version.js';
import { formatSummary, formatTracks } from '../dmr/export/companions.js';
import { ResultFolder } from '../dmr/export/folder.js';
import { intervalsOf, LAYOUT_NAMES, stemOf } from '../dmr/export/layouts.js';
import { splitResults } from '../dmr/export/split.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { type Comparison, SUMMARY_ENDING } from '../formats/dmr/exported.js';
import { parseMetaLines } from '../formats/site-table/preamble.js';
import { displayName, statOf } from '../io/read/raw-input.js';
import { isUrl } from '../io/url.js';
import { openTextSink, writeText } from '../io/write/output.js';
import type { Sink } from '../io/write/sink.js';

export default command({
  summary: "split adjusted results into modality's or call_dmr's files, with summaries and tracks",
  job: 'Table to files',
  operands: { usage: '[FILE]', least: 0, most: 1 },
  options: {
    outputDir: text({
      aliases: ['-otd', '--output-path'],
      placeholder: 'FOLDER',
      default: '.',
      omitFromCommand: true,
      help: 'write into this folder, which is made if need be',
    }),
    layout: choice(LAYOUT_NAMES, { default: 'modality', help: 'whose columns and file names to use' }),
    compress: toggle({ help: 'write the BED files as .bed.gz' }),
    tag: text({ help: 'a label for the run, kept in each summary' }),
    sites: inputFile({
      short: 'z',
      aliases: ['--zarr-path'],
      placeholder: 'STORE|TABLE',
      requires: ['sampleSheet'],
      help: "draw the groups' methylation from this, above the DMRs",
    }),
    sampleSheet: inputFile({ ...sampleSheetSpec, requires: ['sites', 'condition'] }),
    condition: text({
      short: 'c',
      placeholder: 'COLUMN',
      requires: ['sampleSheet'],
      help: 'the column of the sheet that gives the groups',
    }),
    genes: inputFile({ placeholder: 'GFF', help: 'draw the genes of this GFF3 or GTF, below the DMRs' }),
  },
  async run({ options, inputs, output, report }) {
    const { layout, tag, sites, sampleSheet, genes } = options;
    for (const path of [sites, sampleSheet, genes].filter((path) => path !== undefined)) {
      if (!isUrl(path) && !statOf(path)) report.warn(`${path}: does not exist, but the tracks files will name it`);
    }
    const table = await readDelimited(inputs, report);
    const commands = parseMetaLines(table.preamble).flatMap(([key, value]) => (key === 'command' ? [value] : []));
    const allInputs = [...inputs, sites, sampleSheet, genes].filter((path) => path !== undefined);
    const folder = new ResultFolder(options.outputDir, report);
    const files = new Map<Comparison, string[]>();

    function open(comparison: Comparison): Sink {
      const stem = folder.claim(stemOf(layout, comparison, intervalsOf(commands)), comparison.groups);
      const names = [options.compress ? '.bed.gz' : '.bed', SUMMARY_ENDING, '.ini'].map((ending) => stem + ending);
      const paths = names.map((name) => folder.pathOf(name));
      checkFiles(allInputs, paths);
      files.set(comparison, names);
      return openTextSink(paths[0]);
    }
    const tallies = await splitResults(table, { layout, report, open });
    if (tallies.length === 0) report.warn(`${table.file}: has no rows, so no file is written`);

    const history = [...commands, output.command ?? ''];
    const run = { version: version(), tag, inputs: allInputs.map(displayName), commands: history };
    for (const tally of tallies) {
      const [bed, summary, tracks] = files.get(tally.comparison) ?? [];
      const [data, sheet, gff] = [sites, sampleSheet, genes].map((path) => folder.linkTo(path));
      const sources = { data, sampleSheet: sheet, group: options.condition, genes: gff };
      await writeText(formatSummary(bed, tally, run), folder.pathOf(summary));
      await writeText(formatTracks(bed, tally.comparison, sources, report), folder.pathOf(tracks));
    }
  },
});
