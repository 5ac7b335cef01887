/** The index of the first of ascending `items` that is above `value`, or else their number. */
export function firstAbove(items: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (items[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
