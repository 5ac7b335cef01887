import { leadingEigenpairs } from './leading-eigenvectors.js';

export interface Component {
  /** Its share of the total variance. */
  readonly explained: number;
  /** There is a score for each observation. */
  readonly scores: readonly number[];
}

// A total variance below the first, or an eigenvalue whose share of the total is below the second, is rounding error.
const [NOTHING, NO_SHARE] = [1e-20, 1e-12];

/** The leading components that have any variance, from the inner products of centred observations. */
export async function principalComponents(gram: number[][], most: number): Promise<Component[]> {
  const total = gram.reduce((sum, row, index) => sum + row[index], 0);
  if (total < NOTHING) return [];
  const leading = (await leadingEigenpairs(gram, most)).filter(({ value }) => value > NO_SHARE * total);
  return leading.map(({ value, vector }) => {
    // The sign is arbitrary. The farthest observation is made positive, or the first of those that tie with it.
    const reach = Math.max(...vector.map(Math.abs));
    const sign = Math.sign(vector.find((entry) => Math.abs(entry) > reach * (1 - 1e-9)) ?? 1);
    return { explained: value / total, scores: vector.map((entry) => sign * entry * Math.sqrt(value)) };
  });
}
