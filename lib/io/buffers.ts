// Typed arrays that are reused, so that a hot loop does not allocate, and copies that can be moved between threads.

type Reusable = Uint8Array | Int16Array | Int32Array | Float32Array;

/** Gives `array` if it has room for `length` items, or else a longer one of zeros. The contents are not copied. */
export function withRoom<T extends Reusable>(array: T, length: number): T {
  return array.length >= length ? array : new (array.constructor as new (length: number) => T)(length + (length >> 1));
}

/** A copy of a full array, with as much room again. */
export function doubled(array: Float64Array): Float64Array {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** Copies bytes into memory that nothing else shares, so that it can be moved to another thread. */
export function transferableCopy(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy;
}

export const alignedTo8 = (length: number): number => 8 * Math.ceil(length / 8);
