import { command } from '../cli/command.js';
import { choice, flagOf, integer, operandFlag, percentage } from '../cli/options.js';
import { allowedChromosomesOption, outputOption, sampleIdsOption, threadsOption } from '../cli/shared-options.js';
import { DmrList } from '../formats/dmr/list.js';
import { readGenes } from '../formats/gene-tables/read-genes.js';
import { readTable } from '../formats/read-table.js';
import {
  formatMergedPileup,
  formatPileup,
  modalysisDmrRows,
  modalysisGeneRows,
} from '../formats/site-exports/modalysis.js';
import { formatRows } from '../formats/text/rows.js';
import { keepGenesOn } from '../genes/select.js';
import { UsageError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import type { ByteStream } from '../io/write/sink.js';
import { keepContigs } from '../sites/filter.js';
import { mergePileups } from '../sites/merge/merge.js';
import { selectSamples } from '../table/columns.js';
import { modalysisOptions, modalysisOutput } from './shared/modalysis-output.js';
import { allowedContigsOf } from './shared/selection.js';

const TABLES = ['pileup', 'merged', 'genes', 'dmrs'] as const;

/** The flags that only some tables can use. */
const USES = {
  minFiles: ['merged'],
  minFileCoverage: ['merged'],
  minReads: ['merged'],
  sampleIds: ['pileup', 'merged'],
  allowedChromosomes: ['pileup', 'merged', 'genes'],
};

export default command({
  summary: "write pileups, genes or DMRs as modalysis's tables",
  job: 'Table to files',
  options: {
    table: choice(TABLES, { help: 'what to write (default: pileup, or merged for several inputs)' }),
    sampleIds: sampleIdsOption,
    allowedChromosomes: allowedChromosomesOption,
    minFiles: integer({ min: 0, default: 2, help: 'only merged sites covered in at least this many samples' }),
    minFileCoverage: percentage({
      default: 50,
      help: 'only merged sites covered in at least this share of the samples',
    }),
    minReads: integer({ min: 0, default: 5, help: 'only merged sites with at least this much valid coverage' }),
    threads: threadsOption,
    inputPath: operandFlag({ aliases: ['--pileup-paths'] }),
    output: outputOption(),
    ...modalysisOptions,
  },
  async run(context) {
    const { options, inputs, report, given } = context;
    const { table: kind = inputs.length > 1 ? 'merged' : 'pileup', sampleIds, threads } = options;
    const { path } = modalysisOutput(context);
    if (inputs.length > 1 && kind !== 'merged') throw new UsageError(`--table ${kind} takes one input`);
    const stray = (Object.keys(USES) as (keyof typeof USES)[]).find((key) => given(key) && !USES[key].includes(kind));
    if (stray) throw new UsageError(`${flagOf(stray)} is for --table ${USES[stray].join(' or ')}, not ${kind}`);
    const contigs = await allowedContigsOf(options, report);

    async function sites(): Promise<ByteStream> {
      const numbered = !sampleIds;
      let table = await (inputs.length > 1
        ? mergePileups(inputs, { threads, numbered, report })
        : readTable(inputs, { report }));
      if (contigs) table = keepContigs(table, contigs, report);
      if (sampleIds) table = selectSamples(table, sampleIds);
      return kind === 'merged' ? formatMergedPileup(table, options, report) : formatPileup(table, report);
    }
    const genes = async (): Promise<ByteStream> =>
      formatRows(modalysisGeneRows(keepGenesOn(await readGenes(inputs[0], report), contigs, report)));
    const dmrs = (): ByteStream => formatRows(modalysisDmrRows(new DmrList(inputs[0], report)));
    await writeText(await { pileup: sites, merged: sites, genes, dmrs }[kind](), path);
  },
});
