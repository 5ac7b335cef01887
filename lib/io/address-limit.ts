// Clusters limit a job's memory with `ulimit -v`, which counts addresses that are only reserved. Node reserves many.
import fs from 'node:fs';

const MIB = 2 ** 20;
/** A thread's heap, compiled code and kernels. */
const THREAD_BYTES = 600 * MIB;
/** What the first thread may yet need, and Node's own pool of threads. */
const SPARE_BYTES = 700 * MIB;

/** Node's default for a thread is 512, which is all reserved at its start. */
export const LIMITED_CODE_RANGE_MIB = 32;

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    return Number(pattern.exec(fs.readFileSync(path, 'latin1'))?.[1]) || undefined;
  } catch {
    return undefined;
  }
}

/** The limit that `ulimit -v` sets, in bytes. Undefined if there is none, and outside Linux. */
export function addressLimit(): number | undefined {
  return numberIn('/proc/self/limits', /^Max address space +(\d+)/m);
}

/** A thread that finds no addresses ends the whole process, so no more are started than fit. */
export function threadsThatFit(wanted: number): number {
  const limit = addressLimit();
  if (limit === undefined) return wanted;
  const used = 1024 * (numberIn('/proc/self/status', /^VmSize:\s+(\d+)/m) ?? 0);
  return Math.max(1, Math.min(wanted, Math.floor((limit - used - SPARE_BYTES) / THREAD_BYTES)));
}

/** `symptom` is what was seen. */
export function addressLimitProblem(limit: number, symptom: string): string {
  return `ran out of memory under ulimit -v ${limit / 1024} (${symptom}); raise that limit, or ask the cluster for more`;
}
