import t from 'tap';
import { BatchSpool } from '#lib/table/batch-spool.js';
import { allocateBatch } from '#lib/table/batch.js';

t.test('counts of any size come back from a spool as they went in', async (t) => {
  const batches = [255, 256, 65_535, 65_536, 2 ** 32 + 1, -1, 0.5, NaN].map((count) => {
    const batch = allocateBatch({ chrom: 'c', length: 3, names: ['m'], width: 1, texts: [['a', 'b', 'c']] });
    batch.counts.set([1, count, 0]);
    batch.start.set([7, 8, 9]);
    batch.strand.fill(2);
    return batch;
  });
  const spool = new BatchSpool();
  for (const batch of batches) spool.append(batch);
  t.strictSame([...spool], batches);
});
