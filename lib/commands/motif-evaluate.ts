import { command } from '../cli/command.js';
import { noEffect } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { writeText } from '../io/write/output.js';
import { formatMotifTable, LOG_ODDS_COLUMN } from '../motif/motif-table.js';
import { MOTIF_OPERANDS, motifInputOptions, requiredMotifsOf } from './shared/motif-options.js';

export default command({
  summary: 'count how many sites of known motifs are modified',
  job: 'Motifs',
  operands: MOTIF_OPERANDS,
  options: { ...motifInputOptions, output: outputOption('--out'), suppressTable: noEffect({ arity: 0 }) },
  async run(run) {
    await writeText(formatMotifTable(await requiredMotifsOf(run), LOG_ODDS_COLUMN), run.output.path);
  },
});
