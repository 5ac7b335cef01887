// Binary searches. Each looks at the indices from `from` up to `to`, and gives `to` if it finds nothing.

/** The index of the first of ascending `items` that is above `value`. */
export function firstAbove(items: ArrayLike<number>, value: number, from = 0, to = items.length): number {
  let low = from;
  for (let high = to; low < high;) {
    const middle = (low + high) >>> 1;
    if (items[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index that passes `test`, which every later index must pass too. */
export function firstWhere(test: (index: number) => boolean, from: number, to: number): number {
  let low = from;
  for (let high = to; low < high;) {
    const middle = low + ((high - low) >>> 1);
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
