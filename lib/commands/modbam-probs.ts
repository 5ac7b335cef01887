import { command } from '../cli/command.js';
import { list, repeated, toggle, toNumber } from '../cli/options.js';
import { newerModkitOption, outputOption } from '../cli/shared-options.js';
import { quote, UsageError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import type { FilePiece } from '../io/write/folder-files.js';
import { writeText } from '../io/write/output.js';
import { binConfidences, histogramTable, percentileTable, usualThresholds } from '../modbam/sample/probabilities.js';
import { drawSample } from '../modbam/sample/sample.js';
import { confidencePage } from '../plot/confidence.js';
import { Fitter } from '../plot/fit.js';
import { toHtml } from '../plot/html.js';
import { describedSampling, folderOf, openReads } from './shared/modbam-input.js';
import { describingOptions, folderOptions, ONE_BAM } from './shared/modbam-options.js';

const [THRESHOLDS_FILE, HISTOGRAM_FILE] = ['thresholds.tsv', 'probabilities.tsv'];
const CHARTS = ['counts', 'proportion'] as const;

function colorOption(what: 'BASE' | 'CODE', pattern: RegExp, help: string) {
  const spec = { arity: 2, placeholder: `${what} COLOUR`, requires: ['hist', 'outDir'], help };
  return repeated(spec, ([state, color], flag): [string, string] => {
    if (pattern.test(state) && /^#([\da-f]{3}){1,2}$/i.test(color)) return [state, color];
    throw new UsageError(
      `${flag} takes a ${what.toLowerCase()} and a colour such as '#0000FF', not ${quote(`${state} ${color}`)}`,
    );
  });
}

/** Nobody asks for the lowest percentiles alone, so numbers like 0.1,0.5 come from a line written for an older modkit. */
function sharesOfPercentages(words: readonly string[], report: Reporter): number[] {
  const numbers = words.map((word) => toNumber(word, '--percentiles', { min: 0, max: 100 }));
  if (numbers.some((each) => each > 1) || numbers.every(Number.isInteger)) return numbers.map((each) => each / 100);
  report.note('took --percentiles for fractions, as none is above 1; --quantiles says so plainly');
  return numbers;
}

export default command({
  summary: 'describe how confident the calls in a sample of reads are',
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    percentiles: list({ short: 'p', default: ['0.1', '0.5', '0.9'], help: 'the quantiles to print, each from 0 to 1' }),
    quantiles: list({
      short: 'q',
      conflicts: ['percentiles'],
      help: 'the quantiles to print, as fractions whether or not --newer-modkit is given',
    }),
    newerModkit: newerModkitOption('read --percentiles as percentages'),
    hist: toggle({ help: 'write a histogram for each base and state' }),
    dnaColor: colorOption('BASE', /^[ACGT]$/, "the colour of a base's canonical calls in the charts, as '#0000FF'"),
    modColor: colorOption('CODE', /^([a-z]|\d+)$/i, 'the colour of a modification in the charts'),
    ...describingOptions,
    ...folderOptions,
    output: { ...outputOption(), short: undefined, conflicts: ['outDir'] },
  },
  async run({ options, inputs, output, report, given }) {
    const { percentiles, quantiles } = options;
    const flag = quantiles ? '--quantiles' : '--percentiles';
    const shares =
      options.newerModkit && given('percentiles')
        ? sharesOfPercentages(percentiles, report)
        : (quantiles ?? percentiles).map((word) => toNumber(word, flag, { min: 0, max: 1 }));
    const ofHistograms = options.hist ? [HISTOGRAM_FILE, ...CHARTS.map((name) => `${name}.html`)] : [];
    const folder = folderOf(options, [THRESHOLDS_FILE, ...ofHistograms]);
    const reads = await openReads(inputs[0], options, report);
    const sample = await drawSample(reads, await describedSampling(reads, options));
    const files: FilePiece[] = [[THRESHOLDS_FILE, percentileTable(sample, shares)]];
    if (options.hist) {
      const bins = binConfidences(sample);
      const colors = { bases: new Map(options.dnaColor), codes: new Map(options.modColor) };
      files.push([HISTOGRAM_FILE, histogramTable(bins)]);
      const confidences = { bins, thresholds: usualThresholds(sample) };
      for (const name of folder ? CHARTS : [])
        files.push([`${name}.html`, await toHtml(confidencePage(confidences, name, colors), new Fitter({}, report))]);
    }
    await (folder ? folder.write(files) : writeText([Buffer.from(files[files.length - 1][1])], output.path));
  },
});
