// The moderated test's fit of two groups, at two points of its grid at a time. lib/dmr/testing/moderated/two-means.ts
// has the same steps in the same order, so that both give the same bits.
import { LOG_OF_RESCALE, RESCALE } from './constants';

const SAMPLE_SIZE: usize = 24;

/**
 * Each sample is three doubles: its response, its precision and its noise. The first `split` are the first group.
 * `grid` has `points` values of τ, and is followed by room for as many of z, of the misfit and of the volume.
 */
export function fitTwoMeans(count: usize, split: usize, samples: usize, points: usize, grid: usize): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const last = samples + SAMPLE_SIZE * count;
  const step = points * 8;
  for (let point = grid; point < grid + step; point += 16) {
    const tau = v128.load(point);
    let product = one;
    let squares = zero;
    let difference = zero;
    let variance = zero;
    for (let at = samples, end = samples + SAMPLE_SIZE * split; at < last; end = last) {
      const origin = v128.load64_splat(at);
      let weights = zero;
      let sum = zero;
      for (; at < end; at += SAMPLE_SIZE) {
        const inflation = f64x2.add(one, f64x2.mul(v128.load64_splat(at, 16), tau));
        const weight = f64x2.div(v128.load64_splat(at, 8), inflation);
        const value = f64x2.sub(v128.load64_splat(at), origin);
        const weighted = f64x2.mul(weight, value);
        weights = f64x2.add(weights, weight);
        sum = f64x2.add(sum, weighted);
        squares = f64x2.add(squares, f64x2.mul(weighted, value));
        product = f64x2.mul(product, inflation);
        const isLarge = f64x2.gt(product, f64x2.splat(RESCALE));
        if (!v128.any_true(isLarge)) continue;
        squares = f64x2.add(squares, v128.and(isLarge, f64x2.splat(LOG_OF_RESCALE)));
        product = f64x2.mul(product, v128.bitselect(f64x2.splat(1 / RESCALE), one, isLarge));
      }
      const inverse = f64x2.div(one, weights);
      squares = f64x2.sub(squares, f64x2.mul(f64x2.mul(sum, sum), inverse));
      difference = f64x2.sub(f64x2.add(origin, f64x2.mul(sum, inverse)), difference);
      variance = f64x2.add(variance, inverse);
      product = f64x2.mul(product, weights);
    }
    v128.store(point + step, f64x2.div(difference, f64x2.sqrt(variance)));
    v128.store(point + 2 * step, squares);
    v128.store(point + 3 * step, product);
  }
}
