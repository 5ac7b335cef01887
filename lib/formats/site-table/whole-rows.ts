// The kernel's quick way to write rows whose counts are all whole numbers.
import { type Kernel, Scratch } from '../../io/kernel.js';
import { LABEL_SIZE } from '../../kernel/constants.js';
import type { Batch } from '../../table/batch.js';

const MOST_NAMES = 64;
/** Enough bytes for a tab and ten digits. */
const NUMBER_ROOM = 11;
const PADDING = 32;

/**
 * The text of a batch that has only whole numbers below 2^32, as most have, in the kernel's scratch space. Undefined for
 * any other batch.
 */
export function formatWholeRows(wasm: Kernel, batch: Batch): Uint8Array | undefined {
  const { length, width, names } = batch;
  if (batch.texts.length > 0 || names.length > MOST_NAMES) return undefined;
  const labels = [batch.chrom, ...names.map((name) => `\t${name}`)];
  const longest = Math.max(...labels.map((label) => Buffer.byteLength(label)));

  const scratch = new Scratch(wasm);
  const labelsAt = scratch.take(LABEL_SIZE * labels.length);
  const [start, end, name, strand, sites, counts] = [
    batch.start,
    batch.end,
    batch.name,
    batch.strand,
    batch.sites,
    batch.counts,
  ].map((column) => scratch.put(column, PADDING));
  const text = scratch.take(length * (2 * longest + NUMBER_ROOM * (4 + width)) + PADDING);
  if (scratch.isOverfull || longest >= LABEL_SIZE) return undefined;
  if (!wasm.toWholes(counts, length * width) || !wasm.toWholes(sites, length)) return undefined;

  for (const [index, label] of labels.entries()) {
    const at = labelsAt + LABEL_SIZE * index;
    wasm.bytes[at] = wasm.bytes.write(label, at + 1);
  }
  return wasm.bytes.subarray(
    text,
    wasm.putSiteRows(length, width, labelsAt, start, end, name, sites, strand, counts, text),
  );
}
