import { command } from '../cli/command.js';
import { bases, list } from '../cli/options.js';
import { tableOutputOptions, windowSizeSpec } from '../cli/shared-options.js';
import { writeTable } from '../formats/write-table.js';
import { sumWindows } from '../sites/window/sum-windows.js';
import { sliceStores } from '../stores/slice.js';
import { sliceOptions, storeOperands, storesNamed } from './shared/store-options.js';

export default command({
  summary: 'read Zarr stores as a site table',
  job: 'Files to table',
  operands: storeOperands('STORE...'),
  options: {
    ...sliceOptions,
    codes: list({
      aliases: ['--methylation-contexts', '-mc', '--evoc-modifications'],
      help: 'these modifications: m, h or C, or mc, hmc or modc (default: h,m if apart, else C)',
    }),
    fields: list({ help: "add each sample's c, other or total, or an array of text" }),
    windowSize: bases(windowSizeSpec),
    ...tableOutputOptions,
  },
  async run({ options, inputs, output, report }) {
    // Windows look one batch ahead, and the writer holds only the one in hand.
    const mostHeld = options.windowSize === undefined ? 1 : 2;
    const slice = await sliceStores(storesNamed(options.zarrPath, inputs), { ...options, mostHeld, report });
    if (options.windowSize === undefined || slice.header.rows === 'regions')
      await writeTable(slice, output, slice.countType);
    else await writeTable(sumWindows(slice, { size: options.windowSize }), output);
  },
});
