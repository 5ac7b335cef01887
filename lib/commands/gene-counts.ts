import { command } from '../cli/command.js';
import { toggle } from '../cli/options.js';
import { anyFormatOutputOption } from '../cli/shared-options.js';
import { formatRows } from '../formats/text/rows.js';
import { isWorkbookName, writeWorkbook } from '../formats/xlsx/write.js';
import { countGenes, countRows, countSheet } from '../genes/tallies.js';
import { UsageError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import { STDOUT } from '../io/write/stdout.js';
import { dmrFileOptions, LABELLED_FILES, profileOptions, readProfiledHits } from './shared/gene-options.js';
import { modalysisOptions, modalysisOutput } from './shared/modalysis-output.js';

export default command({
  summary: 'count the genes that DMRs touch, by expression, sign, modification and region',
  job: 'Regions and genes',
  operands: LABELLED_FILES,
  options: {
    ...dmrFileOptions,
    ...profileOptions,
    outputExcel: toggle({ help: 'write a workbook beside the output file too; -o FILE.xlsx writes only that' }),
    output: anyFormatOutputOption,
    ...modalysisOptions,
  },
  async run(context) {
    const { options, report, inputs } = context;
    const { path } = modalysisOutput(context);
    if (options.outputExcel && path === STDOUT)
      throw new UsageError('--output-excel needs a name for the workbook; give -o or --output-name');
    const { hits, profiles } = await readProfiledHits(inputs, options, report);
    const counts = countGenes(hits, profiles);
    if (options.outputExcel || isWorkbookName(path)) {
      const workbook = isWorkbookName(path) ? path : `${path.replace(/(\.(tsv|txt|modalysis))?(\.b?gz)?$/, '')}.xlsx`;
      await writeWorkbook('Gene counts', countSheet(counts, hits.modifications), workbook);
    }
    if (!isWorkbookName(path)) await writeText(formatRows(countRows(counts)), path);
  },
});
