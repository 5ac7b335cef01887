import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'sitepipe.meter';
const inherited: unknown = getEnvironmentData(KEY);
const shared = inherited instanceof SharedArrayBuffer ? inherited : new SharedArrayBuffer(8);
setEnvironmentData(KEY, shared);
const bytesRead = new BigInt64Array(shared);

/** Counts bytes read from files, by all threads, for the progress bar. */
export function countBytesRead(count: number): void {
  Atomics.add(bytesRead, 0, BigInt(count));
}

export function totalBytesRead(): number {
  return Number(Atomics.load(bytesRead, 0));
}
