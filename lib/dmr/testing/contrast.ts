// One question put to the samples, and the linear model that puts it.
import type { Model } from '../../stats/model.js';

/**
 * A contrast is plain data, so it can be sent to a thread. Its samples fall into cells: one for each group within each
 * level of an interaction. A trait counts as one group, and a design with no interaction has one level.
 */
export interface Contrast {
  readonly kind: 'pair' | 'joint' | 'trait';
  /** What the output calls its two sides. Of a pair, the reference comes first. */
  readonly sides: readonly [string, string];
  /** The samples' ids, in the order of the model's rows. */
  readonly samples: readonly string[];
  readonly groups: readonly string[];
  readonly levelCount: number;
  /** Each sample's cell: `level * groups.length + group`. */
  readonly cells: Int32Array;
  /** It may have redundant columns, which a `Submodel` drops. */
  readonly model: Model;
  /** The greatest value of a trait minus the least. In the model, the trait runs from 0 to 1. */
  readonly traitRange: number;
  /** With an interaction, the same contrast on the samples of each level alone. */
  readonly withinLevels: readonly Contrast[];
}

/** Labels as numbers from 0, for each row of the sheet. */
export interface Factor {
  readonly labels: readonly string[];
  readonly ids: readonly number[];
}

export type Covariate = { readonly numbers: readonly number[] } | Factor;

/** All that the sheet says of a contrast. Each list has an item for every row of the sheet. */
export interface Terms extends Pick<Contrast, 'kind' | 'sides' | 'traitRange'> {
  readonly samples: readonly string[];
  /** A sample that takes no part has the id -1. */
  readonly groups: Factor;
  /** The columns that say what is asked: the indicators of the groups but the first, or the trait. */
  readonly asked: readonly (readonly number[])[];
  readonly covariates: readonly Covariate[];
  readonly interaction?: Factor;
}

export function factorOf(cells: readonly string[], labels: readonly string[]): Factor {
  const ids = new Map(labels.map((label, id) => [label, id]));
  return { labels, ids: cells.map((cell) => ids.get(cell) ?? -1) };
}

/** A column of 0 and 1 for each label but the first. */
export function indicatorsOf({ labels, ids }: Factor): number[][] {
  return labels.slice(1).map((_, index) => ids.map((id) => Number(id === index + 1)));
}

export function contrastOf(terms: Terms): Contrast {
  const { kind, sides, traitRange, groups, asked, covariates, interaction } = terms;
  const members = [...groups.ids.keys()].filter((row) => groups.ids[row] >= 0);
  const strata = largestFactor(covariates, members);
  const stratumOf = (row: number): number => strata?.ids[row] ?? 0;
  const cellOf = (row: number): number => (interaction?.ids[row] ?? 0) * groups.labels.length + groups.ids[row];
  const rows = members.toSorted((a, b) => stratumOf(a) - stratumOf(b) || cellOf(a) - cellOf(b));
  const stratumEnds = Int32Array.from(rows.keys(), (index) => index + 1).filter(
    (end) => end === rows.length || stratumOf(rows[end]) !== stratumOf(rows[end - 1]),
  );

  const adjusted = covariates.flatMap((covariate) =>
    covariate === strata ? [] : 'numbers' in covariate ? [covariate.numbers] : indicatorsOf(covariate),
  );
  const levels = interaction ? indicatorsOf(interaction) : [];
  const tested = interaction ? levels.map((level) => level.map((is, row) => is * asked[0][row])) : asked;
  const columns = [...adjusted, ...levels, ...(interaction ? asked : []), ...tested];
  const values = Float64Array.from(columns.flatMap((column) => rows.map((row) => column[row])));

  const withinLevel = (_: string, level: number): Contrast => {
    const ids = groups.ids.map((id, row) => (interaction?.ids[row] === level ? id : -1));
    return contrastOf({ ...terms, groups: { ...groups, ids }, interaction: undefined });
  };
  return {
    kind,
    sides,
    samples: rows.map((row) => terms.samples[row]),
    groups: groups.labels,
    levelCount: levels.length + 1,
    cells: Int32Array.from(rows, cellOf),
    model: {
      rows: rows.length,
      strata: stratumEnds.length,
      stratumEnds,
      columns: columns.length,
      tested: tested.length,
      values,
    },
    traitRange,
    withinLevels: interaction?.labels.map(withinLevel) ?? [],
  };
}

/** The categorical covariate that has most levels among some rows of the sheet. */
function largestFactor(covariates: readonly Covariate[], rows: readonly number[]): Factor | undefined {
  const sizeOf = ({ ids }: Factor): number => new Set(rows.map((row) => ids[row])).size;
  const factors = covariates.filter((covariate) => 'ids' in covariate);
  return factors.sort((a, b) => sizeOf(b) - sizeOf(a)).at(0);
}
