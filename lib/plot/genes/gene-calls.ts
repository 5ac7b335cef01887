import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { type CallSums, openCalls, type Owners, sumCalls } from '../calls.js';

/** Sums a pileup's calls over regions of genes. */
export async function sumOverGenes(
  path: string,
  owners: Omit<Owners, 'what'>,
  bySample: boolean,
  report: Reporter,
): Promise<CallSums> {
  const what = `${displayName(path)}: the gene table`;
  return sumCalls(await openCalls(path, { report }), { ...owners, what }, bySample, report);
}
