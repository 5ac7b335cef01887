// The largest eigenvalues of a symmetric matrix, and their vectors.

export interface Eigenpair {
  readonly value: number;
  /** It has length 1. */
  readonly vector: readonly number[];
}

type Vector = readonly number[] | Float64Array;

/** Up to this size, finding all the eigenvectors takes well under a second. */
const MOST_DENSE = 200;
/** A residual this small, against the size of the matrix's entries, is as good as none. */
const TOLERANCE = 1e-11;

/** Gives at most `count` pairs, the largest first. */
export async function leadingEigenpairs(matrix: number[][], count: number): Promise<Eigenpair[]> {
  if (matrix.length <= MOST_DENSE || 8 * count > matrix.length) return (await allEigenpairs(matrix)).slice(0, count);
  const scale = Math.sqrt(matrix.reduce((sum, row) => sum + dot(row, row), 0));
  const krylov = new KrylovSpace(matrix, count, TOLERANCE * scale);
  for (let size = 8 * count; ; size = Math.ceil(1.5 * size)) {
    const canGrow = krylov.growTo(size);
    const pairs = (await allEigenpairs(krylov.projection())).slice(0, count).map((pair) => krylov.lift(pair));
    if (!canGrow || pairs.every(({ residual }) => residual <= TOLERANCE * scale)) return pairs;
  }
}

async function allEigenpairs(matrix: number[][]): Promise<Eigenpair[]> {
  const { EigenvalueDecomposition } = await import('ml-matrix');
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const pairs = realEigenvalues.map((value, index) => ({ value, vector: eigenvectorMatrix.getColumn(index) }));
  return pairs.sort((a, b) => b.value - a.value);
}

/**
 * Block Lanczos with full reorthogonalisation. It starts from as many vectors as are wanted, since a single one would
 * find an eigenvalue only once however often it is repeated.
 */
class KrylovSpace {
  private readonly basis: Float64Array[] = [];
  /** The matrix times each of the first vectors of the basis. */
  private readonly images: Float64Array[] = [];
  private readonly rows: Float64Array[];

  constructor(
    matrix: number[][],
    starts: number,
    private readonly negligible: number,
  ) {
    this.rows = matrix.map((row) => Float64Array.from(row));
    // Any vectors will do that share no pattern with the data. These are the same in every run.
    let state = 1;
    const arbitrary = (): number => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
    for (let start = 0; start < starts; start++) this.extend(Float64Array.from(matrix, arbitrary), 0);
  }

  /** Returns false once the matrix maps the space into itself, so that its eigenvectors there are exact. */
  growTo(size: number): boolean {
    const { basis, images } = this;
    while (images.length < Math.min(size, basis.length)) {
      const vector = basis[images.length];
      const image = Float64Array.from(this.rows, (row) => dot(row, vector));
      images.push(image);
      if (basis.length < this.rows.length) this.extend(image.slice(), this.negligible);
    }
    return images.length < basis.length;
  }

  projection(): number[][] {
    const { basis, images } = this;
    const lower = images.map((image, row) => basis.slice(0, row + 1).map((vector) => dot(vector, image)));
    return lower.map((_, row) => lower.map((__, column) => lower[Math.max(row, column)][Math.min(row, column)]));
  }

  /** Turns an eigenpair of the projection into one of the matrix, and says how far it is from exact. */
  lift({ value, vector: weights }: Eigenpair): Eigenpair & { residual: number } {
    const [vector, error] = [new Float64Array(this.rows.length), new Float64Array(this.rows.length)];
    weights.forEach((weight, index) => {
      addMultiple(vector, weight, this.basis[index]);
      addMultiple(error, weight, this.images[index]);
    });
    addMultiple(error, -value, vector);
    return { value, vector: [...vector], residual: Math.sqrt(dot(error, error)) };
  }

  private extend(vector: Float64Array, negligible: number): void {
    // One pass leaves rounding errors that a second removes.
    for (let pass = 0; pass < 2; pass++)
      for (const other of this.basis) addMultiple(vector, -dot(other, vector), other);
    const length = Math.sqrt(dot(vector, vector));
    if (length > negligible) this.basis.push(vector.map((entry) => entry / length));
  }
}

function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * vector[at];
}
