// The flags that say what dmr-test and dmr-find are to compare.
import { inputFile, list, text } from '../../cli/options.js';
import { conditionSpec, sampleSheetSpec } from '../../cli/shared-options.js';
import { version } from '../../cli/version.js';
import { traitValues } from '../../dmr/testing/covariates.js';
import type { Design, DesignOptions } from '../../dmr/testing/design.js';
import { DESIGN_KEY, type DesignRecord } from '../../formats/dmr/design-line.js';
import { matchSamples } from '../../formats/side-files/sample-sheet.js';
import { silentReporter } from '../../io/reporter.js';
import { requireSamples, type Table, withMeta } from '../../table/header.js';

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

/** The table with a `##design` line, which passes on to the results. */
export function withDesign(
  { header, batches }: Table,
  { samples, contrasts }: Design,
  { condition = '', trait, covariates = [], interaction }: DesignOptions,
  [tool, test]: readonly [tool: string, test: string],
): Table {
  const column = trait ?? condition;
  const record: DesignRecord = {
    ...{ tool, version: version(), test, column, covariates, interaction },
    contrasts: contrasts.map(({ sides }) => sides),
    samples: matchSamples(samples, requireSamples(header), silentReporter).matched,
    values: trait === undefined ? samples.sheet.values(column) : traitValues(samples.sheet, trait).map(String),
  };
  return { header: withMeta(header, DESIGN_KEY, JSON.stringify(record)), batches };
}
