import { command } from '../cli/command.js';
import { text, toggle } from '../cli/options.js';
import { collectRegions } from '../plot/regions/collect.js';
import { REGION_FIGURES, regionsPage } from '../plot/regions/report.js';
import { describeSamples } from '../plot/samples.js';
import { writePage } from '../plot/write.js';
import { destinationOf, reportOptions, sampleOrderOptions } from './shared/picture-options.js';

export default command({
  summary: "report on bed-window's fractions or means: violins, correlations and a clustered heatmap",
  job: 'Pictures',
  options: {
    heatmap: toggle({ aliases: ['-hm'], help: 'add a clustered heatmap of the 200 regions that vary most' }),
    field: text({ placeholder: 'FIELD', default: 'mod', help: 'the count to draw from a table of means' }),
    ...sampleOrderOptions,
    ...reportOptions(REGION_FIGURES),
  },
  async run({ options, inputs, report }) {
    const destination = destinationOf(options, 'regions', 'html');
    const { field, title = 'Methylation of regions' } = options;
    const heatmap = options.heatmap || options.figure === 'heatmap';
    const values = await collectRegions(inputs, field, report);
    const samples = await describeSamples(values.samples, options, report);
    await writePage(await regionsPage(values, samples, { title, field, heatmap }), destination, report);
  },
});
