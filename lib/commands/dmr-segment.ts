import { command } from '../cli/command.js';
import { outputOptions } from '../cli/shared-options.js';
import { readScoredSites } from '../dmr/segment/scored-sites.js';
import { Segmenter } from '../dmr/segment/segmenter.js';
import { openRowSink } from '../formats/write-table.js';
import { dmrLayoutOptions, modelOptions, segmentOptions } from './shared/segment-options.js';

export default command({
  summary: "join dmr-score's single sites into segments that are the same or different",
  job: 'Differences',
  options: { ...modelOptions, ...dmrLayoutOptions, ...outputOptions },
  async run({ options, inputs, output, report }) {
    const settings = segmentOptions(options);
    const segmenter = new Segmenter(openRowSink(output, { headerLines: Number(options.header) }), settings);
    await segmenter.run(() => readScoredSites(inputs, segmenter, report), report);
  },
});
