// The tables that the motif tools write.
import { formatF32 } from '../formats/text/numbers.js';
import { compareNames, compareText } from '../table/names.js';
import { type Counts, highFraction, logOdds } from './enrichment.js';
import type { CodedPattern } from './known-motifs.js';
import { motifOf, relate } from './pattern.js';

/** Columns that follow the seven that every table has. */
export interface ExtraColumns {
  readonly names: readonly string[];
  cells(motif: CodedPattern, counts: Counts): readonly string[];
}

const COLUMNS = ['mod_code', 'motif', 'offset', 'frac_mod', 'high_count', 'low_count', 'mid_count'];

export const LOG_ODDS_COLUMN: ExtraColumns = {
  names: ['log_odds'],
  cells: ({ contexts }, { high, low }) => [
    formatF32(logOdds(high, low, { high: contexts.high.size, low: contexts.low.size })),
  ],
};

/** Makes the columns that say how each row's motif relates to the closest of `others` on the same base. */
export function closestColumns(others: readonly CodedPattern[], title: string): ExtraColumns {
  return {
    names: ['status', title],
    cells({ contexts, pattern }) {
      const closest = others
        .filter((other) => other.contexts.base === contexts.base)
        .map((other) => ({ other, ...relate(pattern, other.pattern) }))
        .sort(
          (a, b) => a.rank - b.rank || Number(b.other.contexts === contexts) - Number(a.other.contexts === contexts),
        )
        .at(0);
      return closest ? [closest.relation, withCodeInPlace(closest.other)] : ['-', '-'];
    },
  };
}

/** Writes a motif with its code in place of the modified base, as in `G[a]TC`. */
export function withCodeInPlace({ contexts: { code, base, flanks }, pattern }: CodedPattern): string {
  const { sequence, offset } = motifOf(pattern, base, flanks);
  return `${sequence.slice(0, offset)}[${code}]${sequence.slice(offset + 1)}`;
}

/** The most modified motif comes first. One with no high or low site has no fraction, and comes last. */
export function formatMotifTable(motifs: readonly CodedPattern[], extra?: ExtraColumns): string {
  const rows = motifs.map((motif) => {
    const { contexts, pattern } = motif;
    const { code, base, flanks } = contexts;
    const [high, low, mid] = [contexts.high, contexts.low, contexts.mid].map((set) => set.count(pattern));
    const { sequence, offset } = motifOf(pattern, base, flanks);
    const fraction = highFraction({ high, low });
    const cells = [
      code,
      sequence,
      offset,
      formatF32(fraction),
      high,
      low,
      mid,
      ...(extra?.cells(motif, { high, low }) ?? []),
    ];
    return { code, sequence, offset, order: Number.isNaN(fraction) ? -1 : fraction, cells };
  });
  rows.sort(
    (a, b) =>
      b.order - a.order || compareNames(a.code, b.code) || compareText(a.sequence, b.sequence) || a.offset - b.offset,
  );
  const lines = [[...COLUMNS, ...(extra?.names ?? [])], ...rows.map(({ cells }) => cells)];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}
