import { command } from '../cli/command.js';
import { bases, choice } from '../cli/options.js';
import { readTable } from '../formats/read-table.js';
import { CONTEXTS } from '../formats/site-formats/context.js';
import { checkTarget } from '../formats/zarr/destination.js';
import { STDIN } from '../io/read/raw-input.js';
import { clamKindOf, writeClamStore } from '../stores/clam/write.js';
import { writeMethylationStore } from '../stores/methylation/write.js';
import { forceOption } from './shared/store-options.js';

export default command({
  summary: 'write a site table as a Zarr store',
  job: 'Stores',
  operands: { usage: 'STORE [FILE...]', least: 1, most: Infinity },
  options: {
    context: choice(CONTEXTS, { help: 'state that all sites are in this context' }),
    chunkSize: bases({
      min: 1,
      help: 'bases in a chunk of depth or of a mask (default: 1000000, or fewer for many samples or short contigs)',
    }),
    force: forceOption,
  },
  async run({ options, inputs: [path, ...files], report }) {
    const target = { path, force: options.force };
    checkTarget(target);
    const table = await readTable(files.length > 0 ? files : [STDIN], { report });
    const kind = clamKindOf(table.header);
    if (kind) await writeClamStore(table, kind, target, { ...options, report });
    else await writeMethylationStore(table, target, { ...options, report });
  },
});
