// The sums of a whole table, for one value of a statistic over the genome.
import { InputError } from '../../io/errors.js';
import { countColumns, type Table } from '../../table/header.js';
import { firstAbove } from '../../table/search.js';

/** The bases of a contig that rows have covered. Rows that touch are joined, so windows in order take no memory. */
class Covered {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** False if the span overlaps an earlier one. */
  add(start: number, end: number): boolean {
    const { starts, ends } = this;
    const next = firstAbove(ends, start);
    if (end === start) return true;
    if (next < starts.length && starts[next] < end) return false;
    if (next > 0 && ends[next - 1] === start) {
      ends[next - 1] = end;
    } else {
      starts.splice(next, 0, start);
      ends.splice(next, 0, end);
    }
    return true;
  }
}

export async function totalsOf({ header, batches }: Table): Promise<Float64Array> {
  const totals = new Float64Array(countColumns(header).length);
  const contigs = new Map<string, Covered>();
  for await (const { chrom, start, end, sites, counts, width, length } of batches) {
    const covered = contigs.get(chrom) ?? new Covered();
    contigs.set(chrom, covered);
    for (let row = 0; row < length; row++) {
      if (!covered.add(start[row], end[row])) {
        const problem = `the row ${chrom}:${start[row]}-${end[row]} overlaps another, so --total would count sites twice`;
        throw new InputError(`${problem}; use windows with no --step, or regions that do not overlap`);
      }
      const bases = header.rows === 'sites' ? sites[row] : 1;
      for (let column = 0; column < width; column++) totals[column] += bases * counts[row * width + column];
    }
  }
  return totals;
}
