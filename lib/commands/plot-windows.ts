import { command } from '../cli/command.js';
import { list, real } from '../cli/options.js';
import { regionOption } from '../cli/shared-options.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { pageOf } from '../plot/page.js';
import { POINTS_PER_INCH } from '../plot/theme.js';
import { windowsChart } from '../plot/windows/chart.js';
import { collectWindows } from '../plot/windows/collect.js';
import { writePage } from '../plot/write.js';
import { destinationOf, pictureOptions, titleOption } from './shared/picture-options.js';

export default command({
  summary: "draw pi, dxy, Fst, Tajima's D, PBS or any windowed value along the genome",
  job: 'Pictures',
  options: {
    column: list({ placeholder: 'COLUMNS', help: 'the values to draw, by name or by number from 1' }),
    by: list({
      placeholder: 'COLUMNS',
      help: 'a panel for the rows that agree in these (default: populations, samples or contrasts)',
    }),
    threshold: real({ help: 'draw a dashed line at this value (default for q-values: 0.05)' }),
    region: regionOption,
    width: real({ min: 2, max: 200, default: 9, conflicts: ['widthMm'], help: 'the width of the panels in inches' }),
    title: titleOption,
    ...pictureOptions,
  },
  async run({ options, inputs, report }) {
    const destination = destinationOf(options, 'windows', 'svg');
    const windows = await collectWindows(await readDelimited(inputs, report), options, report);
    const settings = { ...options, width: options.width * POINTS_PER_INCH };
    const page = pageOf(options.title ?? 'Windows', {
      name: 'windows',
      plot: (look) => windowsChart(windows, settings, look),
    });
    await writePage(page, destination, report);
    windows.records.close();
  },
});
