import type { Batches } from '../../table/batch.js';
import { formatBatches } from '../site-table/format.js';

/** `chrom start end value`, from batches with one count column. */
export function formatBedGraph(
  batches: Batches,
  precision: 'single' | 'double' = 'single',
): AsyncGenerator<Uint8Array> {
  return formatBatches('', batches, (out, { chrom, length, start, end, counts }) => {
    for (let row = 0; row < length; row++) {
      out.text(chrom).tab().number(start[row]).tab().number(end[row]).tab();
      (precision === 'single' ? out.f32(counts[row]) : out.number(counts[row])).newline();
    }
  });
}
