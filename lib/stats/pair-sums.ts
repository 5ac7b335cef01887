// Sums over pairs of variables with missing values, from which correlations and principal components follow.

// Rows wait in a block, so that each pair's sums stay in registers while it is walked.
const BLOCK = 512;
// A pair's sums, over the rows that have both: of 1, x, y, x², y², xy, and of xy about each row's own mean.
const [N, X, Y, XX, YY, XY, CENTRED, SUMS] = [0, 1, 2, 3, 4, 5, 6, 7];
// A variance below this share of the mean square is rounding error.
const NO_VARIANCE = 1e-12;

export class PairSums {
  private readonly sums: Float64Array;
  /** The waiting rows' values, one variable after another. */
  private readonly block: Float64Array;
  private readonly means = new Float64Array(BLOCK);
  private readonly weights = new Float64Array(BLOCK);
  private waiting = 0;

  constructor(readonly size: number) {
    this.sums = new Float64Array((SUMS * size * (size + 1)) / 2);
    this.block = new Float64Array(size * BLOCK);
  }

  /** Takes a value for each variable, NaN where it is missing. The row counts `weight` times. */
  add(values: Float64Array, weight = 1): void {
    const { block, size, waiting } = this;
    let total = 0;
    let count = 0;
    for (let variable = 0; variable < size; variable++) {
      const value = values[variable];
      block[variable * BLOCK + waiting] = value;
      if (Number.isNaN(value)) continue;
      total += value;
      count++;
    }
    if (count === 0) return;
    this.means[waiting] = total / count;
    this.weights[waiting] = weight;
    if (++this.waiting === BLOCK) this.flush();
  }

  /** Pearson's r of each pair over the rows that have both; NaN if either does not vary over them. */
  correlations(): number[][] {
    return this.matrix((sums) => {
      const spread = (sum: number, squares: number): number => {
        const about = squares - (sum * sum) / sums[N];
        return about > NO_VARIANCE * squares ? about : NaN;
      };
      const covariation = sums[XY] - (sums[X] * sums[Y]) / sums[N];
      const r = covariation / Math.sqrt(spread(sums[X], sums[XX]) * spread(sums[Y], sums[YY]));
      return Math.max(-1, Math.min(1, r));
    });
  }

  /** The variables' inner products, once each row is centred on its mean and its missing values are set to that mean. */
  gram(): number[][] {
    return this.matrix((sums) => sums[CENTRED]);
  }

  private matrix(valueOf: (sums: Float64Array) => number): number[][] {
    this.flush();
    const { size, sums } = this;
    const rows = Array.from({ length: size }, () => new Array<number>(size));
    for (let first = 0, at = 0; first < size; first++) {
      for (let second = 0; second <= first; second++, at += SUMS) {
        rows[first][second] = rows[second][first] = valueOf(sums.subarray(at, at + SUMS));
      }
    }
    return rows;
  }

  private flush(): void {
    for (let first = 0, at = 0; first < this.size; first++) {
      for (let second = 0; second <= first; second++, at += SUMS) this.addPair(first * BLOCK, second * BLOCK, at);
    }
    this.waiting = 0;
  }

  private addPair(first: number, second: number, at: number): void {
    const { block, means, weights, waiting, sums } = this;
    let n = 0;
    let sumX = 0;
    let sumY = 0;
    let sumXX = 0;
    let sumYY = 0;
    let sumXY = 0;
    let centred = 0;
    for (let row = 0; row < waiting; row++) {
      const x = block[first + row];
      const y = block[second + row];
      if (Number.isNaN(x + y)) continue;
      const weight = weights[row];
      const mean = means[row];
      n += weight;
      sumX += weight * x;
      sumY += weight * y;
      sumXX += weight * x * x;
      sumYY += weight * y * y;
      sumXY += weight * x * y;
      centred += weight * (x - mean) * (y - mean);
    }
    sums[at + N] += n;
    sums[at + X] += sumX;
    sums[at + Y] += sumY;
    sums[at + XX] += sumXX;
    sums[at + YY] += sumYY;
    sums[at + XY] += sumXY;
    sums[at + CENTRED] += centred;
  }
}
