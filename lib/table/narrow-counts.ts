// Counts are doubles, but most are small whole numbers, and a spool of those is an eighth of the size.
export type NarrowCounts = Uint8Array | Uint16Array | Float64Array;

/** The counts in the smallest type that holds them all exactly. */
export function narrowed(counts: Float64Array): NarrowCounts {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(counts.length).buffer);
  let bits = 0;
  for (let at = 0; at < counts.length; at++) {
    const whole = counts[at] | 0;
    if (whole !== counts[at]) return counts;
    bytes[at] = whole;
    bits |= whole;
  }
  return bits >>> 8 === 0 ? bytes : bits >>> 16 === 0 ? new Uint16Array(counts) : counts;
}

/** A view of what `narrowed` gave, whose items each had `bytes` bytes. */
export function narrowView(bytes: number, memory: ArrayBuffer, length: number, offset = 0): NarrowCounts {
  return new (bytes === 1 ? Uint8Array : bytes === 2 ? Uint16Array : Float64Array)(memory, offset, length);
}
