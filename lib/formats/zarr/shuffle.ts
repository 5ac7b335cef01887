// numcodecs' shuffle. zarrita's takes the size of the array's type, whatever size the codec declares.

export function shuffleCodec({ elementsize: size = 4 }: { elementsize?: number } = {}): object {
  return {
    kind: 'bytes_to_bytes',
    decode(bytes: Uint8Array): Uint8Array {
      if (size <= 1) return bytes;
      const count = bytes.length / size;
      if (!Number.isInteger(count)) throw new Error('it has the wrong size');
      const plain = new Uint8Array(bytes.length);
      for (let byte = 0, from = 0; byte < size && count > 0; byte++) {
        for (let to = byte; to < plain.length; to += size) plain[to] = bytes[from++];
      }
      return plain;
    },
  };
}
