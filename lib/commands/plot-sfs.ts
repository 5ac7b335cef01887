import { command } from '../cli/command.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { pageOf } from '../plot/page.js';
import { readSpectra, spectrumChart } from '../plot/spectrum.js';
import { writePage } from '../plot/write.js';
import { destinationOf, pictureOptions, titleOption } from './shared/picture-options.js';

export default command({
  summary: "draw each population's folded site frequency spectrum beside the neutral one",
  job: 'Pictures',
  options: { title: titleOption, ...pictureOptions },
  async run({ options, inputs, report }) {
    const destination = destinationOf(options, 'spectrum', 'svg');
    const { title = 'Folded site frequency spectrum' } = options;
    const spectra = await readSpectra(await readDelimited(inputs, report));
    await writePage(
      pageOf(title, { name: 'spectrum', plot: (look) => spectrumChart(title, spectra, look) }),
      destination,
      report,
    );
  },
});
