/** Somewhere to write bytes. */
export interface Sink {
  /** Once this resolves, the caller may reuse `bytes`. */
  write(bytes: Uint8Array): Promise<void>;
  /** Completes the output. Only now does a file appear under its name. */
  close(): Promise<void>;
  /** Gives the output up, after a failure. */
  abort(): Promise<void>;
}

export type ByteStream = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Writes all of `chunks` and closes the sink, or aborts it. */
export async function drainInto(sink: Sink, chunks: ByteStream): Promise<void> {
  try {
    for await (const chunk of chunks) await sink.write(chunk);
    await sink.close();
  } catch (error) {
    await sink.abort();
    throw error;
  }
}
