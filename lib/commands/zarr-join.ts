import { command } from '../cli/command.js';
import { checkTarget } from '../formats/zarr/destination.js';
import { joinStores } from '../stores/methylation/join.js';
import { openMethylationStore } from '../stores/methylation/store.js';
import { openStores } from '../stores/slice.js';
import { forceOption, storeOperands, storeOutputOption, storesNamed, zarrPathOption } from './shared/store-options.js';

export default command({
  summary: 'join methylation stores of the same sites into one',
  job: 'Stores',
  operands: storeOperands('STORE STORE...'),
  options: {
    zarrPath: zarrPathOption,
    output: { ...storeOutputOption, required: true },
    force: forceOption,
  },
  async run({ options, inputs, output, report }) {
    const locations = storesNamed(options.zarrPath, inputs, 2);
    const target = { path: output.path, force: options.force };
    checkTarget(target);
    await joinStores(await openStores(locations, report, openMethylationStore), target, report);
  },
});
