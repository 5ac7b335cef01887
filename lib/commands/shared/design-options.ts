// The flags that say what dmr-test and dmr-find are to compare.
import { inputFile, list, text } from '../../cli/options.js';
import { conditionSpec, sampleSheetSpec } from '../../cli/shared-options.js';

export const designOptions = {
  sampleSheet: inputFile({
    ...sampleSheetSpec,
    aliases: [...sampleSheetSpec.aliases, '--dmr-sample-sheet'],
    required: true,
  }),
  condition: text({ ...conditionSpec, aliases: ['--condition-array-name', '-cn'] }),
  conditionOrder: list({
    aliases: ['-co'],
    placeholder: 'GROUPS',
    help: 'the order of the groups, the reference first (default: that of the sheet)',
  }),
  trait: text({
    placeholder: 'COLUMN',
    conflicts: ['condition', 'conditionOrder'],
    help: 'in place of groups, test for a trend along this column of numbers, such as age or dose',
  }),
  covariates: list({ placeholder: 'COLUMNS', help: 'adjust for these columns of the sheet' }),
  categorical: list({
    placeholder: 'COLUMNS',
    help: 'columns whose values are labels, though they look like numbers',
  }),
};
