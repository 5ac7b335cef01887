import { command } from '../cli/command.js';
import { integer, noEffect, real } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { writeText } from '../io/write/output.js';
import { formatMotifTable, LOG_ODDS_COLUMN } from '../motif/motif-table.js';
import { refineKnown } from '../motif/refine-known.js';
import { MOTIF_OPERANDS, motifInputOptions, refineOptions, requiredMotifsOf } from './shared/motif-options.js';

export default command({
  summary: 'widen or narrow known motifs to fit the modified sites',
  job: 'Motifs',
  operands: MOTIF_OPERANDS,
  options: {
    ...motifInputOptions,
    minRefineFracMod: real({
      aliases: ['--min_refine_frac_mod'],
      min: 0,
      max: 1,
      default: 0.6,
      help: 'leave out known motifs with a lower share of high sites',
    }),
    minRefineSites: integer({
      min: 0,
      default: 300,
      help: 'leave out known motifs with fewer high sites, and fewer low',
    }),
    ...refineOptions,
    output: outputOption('--out'),
    skipSearch: noEffect({ arity: 0 }),
    exhaustiveSeedLen: noEffect(),
    exhaustiveSeedMinLogOdds: noEffect({ placeholder: 'X' }),
  },
  async run(run) {
    const { options, output, report } = run;
    const refined = refineKnown(await requiredMotifsOf(run), { ...options, report });
    await writeText(formatMotifTable(refined, LOG_ODDS_COLUMN), output.path);
  },
});
