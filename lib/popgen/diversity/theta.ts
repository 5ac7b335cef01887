// The additive terms of Watterson's theta and Tajima's D. Each site has the constants of its own number of called alleles.

/** Tajima's a₁, a₂, e₁ and e₂, by the number of alleles. They are worked out as far as they are asked for. */
const A1 = [0, 0];
const A2 = [0, 0];
const E1 = [0, 0];
const E2 = [0, 0];

function tabulateTo(most: number): void {
  for (let n = A1.length; n <= most; n++) {
    const a1 = (A1[n] = A1[n - 1] + 1 / (n - 1));
    const a2 = (A2[n] = A2[n - 1] + 1 / (n - 1) ** 2);
    const c1 = (n + 1) / (3 * (n - 1)) - 1 / a1;
    const c2 = (2 * (n * n + n + 3)) / (9 * n * (n - 1)) - (n + 2) / (a1 * n) + a2 / (a1 * a1);
    // Below four alleles both are 0, and rounding would leave a speck to divide by.
    E1[n] = n < 4 ? 0 : c1 / a1;
    E2[n] = n < 4 ? 0 : c2 / (a1 * a1 + a2);
  }
}

/** Adds a site of `called` alleles, which are of `kinds` kinds, to the columns `FIELDS.theta` at `at`. */
export function addTheta(called: number, kinds: number, pi: number, row: Float64Array, at: number): void {
  if (called < 2) return;
  row[at]++;
  const mutations = kinds - 1;
  if (mutations === 0) return;
  if (called >= A1.length) tabulateTo(called);
  row[at + 1] += mutations;
  row[at + 2] += pi;
  row[at + 3] += mutations / A1[called];
  row[at + 4] += mutations * E1[called];
  row[at + 5] += mutations * E2[called];
}
