import { command } from '../cli/command.js';
import { toggle } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { ZarrStore } from '../formats/zarr/store.js';
import { writeText } from '../io/write/output.js';
import { describeStore, formatDescription, summarise } from '../stores/describe.js';
import { storeOperands, storesNamed, zarrPathOption } from './shared/store-options.js';

const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

export default command({
  summary: 'show what a Zarr store holds',
  job: 'Stores',
  operands: storeOperands('STORE'),
  options: {
    zarrPath: zarrPathOption,
    listSamples: toggle({ aliases: ['-ls'], help: 'only the samples, one a line' }),
    json: toggle({ help: 'write JSON' }),
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const store = await ZarrStore.open(storesNamed(options.zarrPath, inputs, 1, 1)[0], report);
    if (options.listSamples) {
      const { samples } = await summarise(store);
      await writeText(options.json ? asJson(samples) : `${samples.join('\n')}\n`, output.path);
    } else {
      await writeText((options.json ? asJson : formatDescription)(await describeStore(store)), output.path);
    }
  },
});
