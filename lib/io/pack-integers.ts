/** Little-endian unsigned integers, with each one's size in bytes as a digit of `sizes`. For headers, not for rows. */
export function pack(sizes: string, ...values: number[]): Buffer {
  return Buffer.concat(
    values.map((value, index) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, Number(sizes[index]))),
  );
}
