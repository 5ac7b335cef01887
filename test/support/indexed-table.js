import { writeTable } from '#lib/formats/write-table.js';
import { Random } from '../../examples/simulate/random.js';
import { tableFrom } from './tables.js';

/** Writes an indexed table of sites and long runs, and gives its rows and some regions that end at edges of bins. */
export async function writeIndexedTable(path, firstPosition) {
  const random = new Random(firstPosition);
  const rows = ['chr1', 'HLA:1-2', 'chr2'].flatMap((chrom) => {
    let end = firstPosition;
    return Array.from({ length: 8000 }, () => {
      const start = end + random.pick([0, 0, 3, 40]);
      end = start + (random.chance(0.001) ? 150_000 : 1);
      return { chrom, start, end, name: '.', strand: '.', sites: end - start, counts: [random.integer(0, 1e6)] };
    });
  });
  await writeTable(tableFrom({ columns: ['a:depth'] }, rows), { path, tabix: true });
  const regions = Array.from({ length: 25 }, () => {
    const { chrom, start: near } = random.pick(rows);
    const start = Math.max(0, near - (near % 16384) + random.integer(-1, 1));
    return { chrom, start, end: start + random.pick([1, 2, 16384, 100_000]) };
  });
  return { rows, regions };
}
