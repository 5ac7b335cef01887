// Streams of bytes, and small operations on asynchronous streams.
export type Chunks = AsyncIterable<Buffer>;

/** Looks at the first `size` bytes, or all if there are fewer. The chunks returned still include them. */
export async function peek(source: Chunks, size: number): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  const seen: Buffer[] = [];
  let length = 0;
  while (length < size) {
    const next = await iterator.next();
    if (next.done) break;
    seen.push(next.value);
    length += next.value.length;
  }
  const head = Buffer.concat(seen, Math.min(length, size));
  // Not a generator: returning one that has not started would leave the source open.
  const replayed: AsyncIterator<Buffer> = {
    next() {
      const value = seen.shift();
      return value ? Promise.resolve({ value }) : iterator.next();
    },
    async return() {
      await iterator.return?.();
      return { done: true, value: undefined };
    },
  };
  return { head, chunks: { [Symbol.asyncIterator]: () => replayed } };
}

export async function collect(chunks: Chunks): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

/** Yields `work(item)` for each item, in order, with up to `depth` of them under way at once. */
export async function* mapAhead<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  depth: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for await (const item of items) {
    underWay.push(awaitedLater(work(item)));
    const oldest = underWay.length >= depth ? underWay.shift() : undefined;
    if (oldest) yield await oldest;
  }
  for (const result of underWay) yield await result;
}

/** Keeps a promise's failure for whoever awaits it, in place of an unhandled rejection now. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
