// Scratch arrays outlive a read, so that no read allocates in proportion to its length.

type Scratch = Uint8Array | Int16Array | Int32Array | Float32Array;

/** `array` if it has room for `length` items, or else a new one, of zeros. */
export function withRoom<T extends Scratch>(array: T, length: number): T {
  return array.length >= length ? array : new (array.constructor as new (length: number) => T)(length + (length >> 1));
}

/** The index of the first item of ascending `items` that is above `value`, or else their number. */
export function firstAbove(
  items: Int32Array | Uint32Array | Float64Array,
  value: number,
  count = items.length,
  first = 0,
): number {
  let low = first;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (items[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A copy with memory of its own, which can be moved to another thread. */
export function transferableCopy(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy;
}

/** The value for `key`, which `make` gives the first time. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function addTo<Key>(counts: Map<Key, number>, key: Key, count = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}
