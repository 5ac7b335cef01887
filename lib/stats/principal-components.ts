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
  const { EigenvalueDecomposition } = await import('ml-matrix');
  const { realEigenvalues: values, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  const leading = [...values.keys()].filter((index) => values[index] > NO_SHARE * total);
  leading.sort((a, b) => values[b] - values[a]);
  return leading.slice(0, most).map((index) => {
    const vector = eigenvectorMatrix.getColumn(index);
    // The sign is arbitrary. The farthest observation is made positive, or the first of those that tie with it.
    const reach = Math.max(...vector.map(Math.abs));
    const sign = Math.sign(vector.find((entry) => Math.abs(entry) > reach * (1 - 1e-9)) ?? 1);
    return { explained: values[index] / total, scores: vector.map((entry) => sign * entry * Math.sqrt(values[index])) };
  });
}
