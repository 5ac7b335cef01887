// Tables in memory, for testing stages without a process. A row is `{ chrom, start, end, name, strand, sites, counts }`.
import { STRAND_SYMBOLS } from '#lib/table/batch.js';
import { BatchBuilder } from '#lib/table/builder.js';

export const times = (length, item) => Array.from({ length }, (_, index) => item(index));

/** `random` cuts the batches at random rows, and gives each its own name ids. */
export function tableFrom(header, rows, random) {
  const cutChance = random?.pick([0, 0.1, 0.5, 1]) ?? 0;
  async function* batches() {
    let builder = new BatchBuilder(header.columns.length);
    for (const { chrom, start, end, name, strand, sites, counts } of rows) {
      const at = builder.add(chrom, start, end, builder.names.idOf(name), STRAND_SYMBOLS.indexOf(strand), sites);
      builder.counts.set(counts, at);
      if (!random?.chance(cutChance)) continue;
      yield* builder.finish();
      builder = new BatchBuilder(header.columns.length);
    }
    yield* builder.finish();
  }
  return { header: { rows: 'sites', meta: [], ...header }, batches: batches() };
}

export async function rowsFrom({ batches }) {
  const rows = [];
  for await (const batch of batches) {
    for (let row = 0; row < batch.length; row++) {
      rows.push({
        chrom: batch.chrom,
        start: batch.start[row],
        end: batch.end[row],
        name: batch.names[batch.name[row]],
        strand: STRAND_SYMBOLS[batch.strand[row]],
        sites: batch.sites[row],
        counts: [...batch.counts.subarray(row * batch.width, (row + 1) * batch.width)],
      });
    }
  }
  return rows;
}

/** Rows as the lines of a site table, with spaces for tabs. */
export function linesOf(rows) {
  return rows.map(({ chrom, start, end, name, sites, strand, counts }) =>
    [chrom, start, end, name, sites, strand, ...counts].join(' '),
  );
}

/** The names that random tables use, in the table's order. */
export const NAMES = ['C', 'a', 'h', 'm', 'm,CG,0', '17596', '21839'];

export function compareRows(a, b) {
  return (
    a.start - b.start ||
    '+-.'.indexOf(a.strand) - '+-.'.indexOf(b.strand) ||
    NAMES.indexOf(a.name) - NAMES.indexOf(b.name)
  );
}

/** Sorted runs of sites with two counts. Those of one name and strand never overlap; others do. */
export function randomRuns(random, contigs, length) {
  const longest = random.pick([1, 3, 40]);
  const names = random.shuffled(NAMES).slice(0, random.integer(1, 2));
  return contigs.flatMap((chrom) => {
    const rows = [];
    for (const name of names) {
      for (const strand of random.pick(['.', '+-', '+-.'])) {
        for (let start = random.integer(0, 30); start < length;) {
          const end = Math.min(length, start + random.integer(1, longest));
          const valid = random.integer(0, 9);
          rows.push({ chrom, start, end, name, strand, sites: end - start, counts: [random.integer(0, valid), valid] });
          start = end + random.pick([0, 1, 5, 60]);
        }
      }
    }
    return rows.sort(compareRows);
  });
}
