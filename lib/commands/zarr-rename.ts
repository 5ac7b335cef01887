import { command } from '../cli/command.js';
import { inputFile, outputFile, toggle } from '../cli/options.js';
import { readRenamings, renamingTemplate } from '../formats/side-files/renaming.js';
import { ZarrStore } from '../formats/zarr/store.js';
import { UsageError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import { STDOUT } from '../io/write/stdout.js';
import { copyWithSamples, renamed } from '../stores/methylation/rename.js';
import { readSampleIds } from '../stores/methylation/store.js';
import { forceOption, storeOperands, storeOutputOption, storesNamed, zarrPathOption } from './shared/store-options.js';

export default command({
  summary: "rename a methylation store's samples",
  job: 'Stores',
  operands: storeOperands('STORE'),
  options: {
    zarrPath: zarrPathOption,
    mapping: inputFile({ aliases: ['-mp'], placeholder: 'MAPPING', help: 'OLD:NEW,OLD:NEW, or a CSV or .json file' }),
    output: { ...storeOutputOption, requires: ['mapping'] },
    force: forceOption,
    overwrite: toggle({ aliases: ['-ow'], requires: ['mapping'], help: 'replace STORE itself, or with -o that store' }),
    generateTemplate: outputFile({
      aliases: ['-gt'],
      conflicts: ['mapping', 'listSamples'],
      help: 'only write a mapping to fill in: CSV, or JSON if named .json',
    }),
    listSamples: toggle({ aliases: ['-ls'], conflicts: ['mapping'], help: 'only list the samples, one a line' }),
  },
  async run({ options, inputs, report }) {
    const { mapping, output, overwrite, generateTemplate: template, listSamples } = options;
    const [location] = storesNamed(options.zarrPath, inputs, 1, 1);
    if (mapping === undefined && template === undefined && !listSamples)
      throw new UsageError('give --mapping, --generate-template or --list-samples');
    if (mapping !== undefined && output === undefined && !overwrite)
      throw new UsageError('give -o NEW, or --overwrite to change the store itself');

    const store = await ZarrStore.open(location, report);
    const samples = await readSampleIds(store);
    if (template !== undefined) return writeText(await renamingTemplate(samples, template), template);
    if (mapping === undefined) return writeText(`${samples.join('\n')}\n`, STDOUT);
    const names = renamed(samples, await readRenamings(mapping, samples, report));
    if (names.every((name, index) => name === samples[index])) report.warn('the mapping changes no name');
    return copyWithSamples(store, names, { path: output ?? location, force: options.force || overwrite });
  },
});
