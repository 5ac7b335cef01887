// The depth to which modkit scales a site down before it works out a p-value.
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { BatchSpool } from '../../table/batch-spool.js';
import type { Batch, Batches } from '../../table/batch.js';
import { CALL_WIDTH, VALID } from './calls.js';
import type { Group } from './samples.js';

/** Past this coverage, the 16-point rule of `sixteenPointDensity` overflows. */
const HIGHEST_CAP = 100;

export interface CapOptions {
  /** The cap for a single sample of each group. If absent, it is estimated from the first rows. */
  readonly maxCoverages?: readonly number[];
  readonly nSampleRecords: number;
  /** Do not multiply a cap by the number of samples. */
  readonly capCoverages: boolean;
  readonly report: Reporter;
}

/** Gives the cap of each group. Estimating it reads some batches, so go on with the `batches` that this returns. */
export async function coverageCaps(
  batches: Batches,
  groups: readonly Group[],
  options: CapOptions,
): Promise<{ caps: number[]; batches: Batches }> {
  const { maxCoverages, capCoverages, report } = options;
  const found = maxCoverages ? { depths: maxCoverages, batches } : await sampleDepths(batches, groups, options);
  const wanted = groups.map(({ members }, side) => found.depths[side] * (capCoverages ? 1 : members.length));
  const caps = wanted.map((cap) => Math.min(cap, HIGHEST_CAP));
  if (!maxCoverages || wanted.some((cap) => cap > HIGHEST_CAP)) {
    report.note(`p-values and effect sizes cap coverage at ${caps[0]} in a and ${caps[1]} in b; --exact has no cap`);
  }
  return { caps, batches: found.batches };
}

async function sampleDepths(
  batches: Batches,
  groups: readonly Group[],
  { nSampleRecords }: CapOptions,
): Promise<{ depths: number[]; batches: Batches }> {
  const iterator = batches[Symbol.asyncIterator]();
  // The batches read here wait in a spool, since one group's calls may begin long after the other's.
  const held = new BatchSpool();
  const sampled = groups.map((): number[] => []);
  while (sampled.some(({ length }) => length < nSampleRecords)) {
    const next = await iterator.next();
    if (next.done) break;
    held.append(next.value);
    for (const [side, group] of groups.entries()) collectDepths(next.value, group, sampled[side], nSampleRecords);
  }
  const scant = groups.find((_, side) => sampled[side].length < 2);
  if (scant) {
    const advice = 'check --base, --ref and --min-valid-coverage, or give --max-coverages or --exact';
    throw new InputError(`-${scant.name} has too few usable rows to estimate its coverage; ${advice}`);
  }

  async function* replayed(): Batches {
    yield* held.drain();
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { depths: sampled.map(percentile95), batches: replayed() };
}

function collectDepths({ counts, width }: Batch, { members }: Group, depths: number[], most: number): void {
  for (let at = 0; at < counts.length && depths.length < most; at += width) {
    for (const sample of members) {
      const valid = counts[at + CALL_WIDTH * sample + VALID];
      if (valid > 0 && depths.length < most) depths.push(valid);
    }
  }
}

/** The percentile is interpolated in single precision and rounded down, as in modkit. */
function percentile95(depths: readonly number[]): number {
  const { fround } = Math;
  const sorted = Float32Array.from(depths).sort();
  const index = fround(fround(0.95) * (sorted.length - 1));
  const share = index - Math.floor(index);
  const value = fround(
    fround(sorted[Math.floor(index)] * fround(1 - share)) + fround(sorted[Math.ceil(index)] * share),
  );
  return Math.max(1, Math.floor(value));
}
