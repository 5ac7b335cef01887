import { command } from '../cli/command.js';
import { custom, integer, list, numbers, outputFile, real, toggle } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { quote, UsageError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import { withContexts } from '../motif/known-motifs.js';
import { closestColumns, formatMotifTable } from '../motif/motif-table.js';
import { isEqual } from '../motif/pattern.js';
import { searchMotifs } from '../motif/search.js';
import { parseCode } from '../table/codes.js';
import {
  contextsOf,
  flanksOf,
  flanksSpec,
  knownMotifsOf,
  MOTIF_OPERANDS,
  motifInputOptions,
  refineOptions,
} from './shared/motif-options.js';

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86400 };
const DURATION = /(\d+) *(?:(s)(?:ec(?:ond)?s?)?|(m)(?:in(?:ute)?s?)?|(h)(?:(?:ou)?rs?)?|(d)(?:ays?)?)(?![a-z]) */g;

function toSeconds(word: string, flag: string): number {
  if (word === '' || word.replace(DURATION, '') !== '')
    throw new UsageError(`${flag} takes a time such as 90s, 10m or 1h30m, not ${quote(word)}`);
  return [...word.matchAll(DURATION)].reduce(
    (sum, [, count, ...units]) => sum + Number(count) * SECONDS[units.join('')],
    0,
  );
}

export default command({
  summary: 'find the sequence motifs at which a genome is modified',
  job: 'Motifs',
  operands: MOTIF_OPERANDS,
  options: {
    ...motifInputOptions,
    modCode: list({ aliases: ['--mod-codes'], help: 'search for these codes (default: all)' }),
    ...refineOptions,
    initContextSize: numbers({
      ...flanksSpec,
      max: 12,
      default: [2, 2],
      help: 'bases around the modified one in the first seeds',
    }),
    skipSearch: toggle({ help: 'leave out the exhaustive stage' }),
    exhaustiveSeedLen: integer({ min: 1, max: 8, default: 3, help: 'bases in a seed of the exhaustive stage' }),
    exhaustiveSeedMinLogOdds: real({ min: 0.01, default: 2.5, help: 'log2 odds that such a seed needs' }),
    searchTopPct: real({
      min: 0,
      max: 100,
      placeholder: 'PERCENT',
      help: 'refine only this share of those seeds, the best first',
    }),
    minExhaustiveSeeds: integer({ min: 0, default: 20, help: 'the fewest seeds that --search-top-pct keeps' }),
    maxExhaustiveSeeds: integer({ min: 1, requires: ['searchTopPct'], help: 'the most seeds that it keeps' }),
    narrowSearch: toggle({ help: 'seed again among the sites that no motif matches, until nothing more is found' }),
    maxNarrowIters: integer({ min: 1, requires: ['narrowSearch'], help: 'the most rounds of --narrow-search' }),
    searchTimeout: custom(
      { placeholder: 'TIME', help: "end a code's exhaustive stage after this long, such as 90s or 1h30m" },
      toSeconds,
    ),
    searchBatchSize: integer({ min: 1, default: 100, help: 'seeds to refine between looks at the clock' }),
    evalMotifsTable: outputFile({ help: 'write the known motifs that were not found to this file' }),
    output: outputOption('--out-table'),
  },
  async run(run) {
    const { options, output, report } = run;
    const { initContextSize, contextSize, evalMotifsTable } = options;
    if (initContextSize.some((size, side) => size > contextSize[side]))
      throw new UsageError('--init-context-size must not be larger than --context-size');
    const given = await knownMotifsOf(run);
    if (evalMotifsTable !== undefined && given.length === 0)
      throw new UsageError('--eval-motifs-table needs --known-motif or --known-motifs-table');

    const codes = options.modCode?.map(parseCode);
    const all = await contextsOf(run, codes && [...new Set([...codes, ...given.map(({ code }) => code)])]);
    for (const code of codes ?? []) {
      if (!all.some((contexts) => contexts.code === code))
        report.warn(`the input has no usable site with the code ${code}`);
    }
    const known = withContexts(given, all, flanksOf(contextSize), report);
    const settings = { ...options, seedFlanks: flanksOf(initContextSize), report };
    const found = all
      .filter(({ code }) => codes?.includes(code) ?? true)
      .flatMap((contexts) => searchMotifs(contexts, settings).map((pattern) => ({ contexts, pattern })));
    if (found.length === 0) report.note('found no motif');

    if (evalMotifsTable !== undefined) {
      const missed = known.filter(
        (x) => !found.some((y) => x.contexts === y.contexts && isEqual(x.pattern, y.pattern)),
      );
      await writeText(formatMotifTable(missed, closestColumns(found, 'closest_found_motif')), evalMotifsTable);
    }
    const statuses = known.length > 0 ? closestColumns(known, 'closest_known_motif') : undefined;
    await writeText(formatMotifTable(found, statuses), output.path);
  },
});
