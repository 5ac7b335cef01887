// The typed array that holds each of Arrow's types of number.

export const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** A column of numbers once it is read. Integers of 64 bits have been converted by then. */
export type Numbers = Exclude<InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>, BigInt64Array | BigUint64Array>;
