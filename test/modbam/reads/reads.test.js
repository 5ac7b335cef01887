// Indexes, sampling, workers and damage, on a BAM of many blocks.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { InputError } from '#lib/io/errors.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { Alignment } from '#lib/modbam/calls/alignment.js';
import { Reads } from '#lib/modbam/reads/reads.js';
import { Strata } from '#lib/modbam/sample/strata.js';
import { TagDecoder } from '#lib/modbam/tags/decoder.js';
import { WorkerPool } from '#lib/modbam/threads/pool.js';
import { sequenceOf } from '../../../examples/simulate/methylome.js';
import { Random } from '../../../examples/simulate/random.js';
import { modificationTags, readsOver, writeBam } from '../../../examples/simulate/reads.js';
import { workspace } from '../../support/shell.js';

const { path, write, run, refuses } = workspace(t);
const random = new Random('reads');
const contigs = [0, 1].map((id) => ({ id, name: `c${id}`, length: 400_000 }));
const bases = Buffer.from(sequenceOf(contigs[0]));
const tagsOf = (read, isReverse) =>
  modificationTags(random, read, { isReverse, isMethylated: () => random.chance(0.7) });
const all = contigs.flatMap(({ id }) => [...readsOver(random, { id, bases }, { depth: 5, readLength: 2000, tagsOf })]);
await writeBam(path('a.bam'), contigs, all);

const open = (name, options) => Reads.open(path(name), { pool: new WorkerPool(1, report), report, ...options });
async function collect(batches) {
  const records = [];
  for await (const batch of batches) records.push(...batch);
  return records;
}
const namesOf = (records) => records.map(({ name }) => name);

t.test('an index finds exactly the reads that overlap', async (t) => {
  const reads = await open('a.bam');
  t.ok(await reads.index());
  for (const start of [0, 16_383, 131_072, 250_000, 399_990]) {
    const locus = { contig: start % 2, start, end: start + 9000 };
    const expected = all.filter(
      ({ contig, position, end }) => contig === locus.contig && position < locus.end && end > start,
    );
    t.same(namesOf(await collect(reads.records(locus))), namesOf(expected), `from ${start}`);
  }
});

t.test('a sample is spread over an indexed file, and is the start of any other', async (t) => {
  const draw = async (count, options) =>
    collect((await Strata.open(await open('a.bam', options), { isSpread: true, accepts: () => true })).take(count));
  const spread = await draw(400);
  t.equal(new Set(namesOf(spread)).size, 400);
  for (const quarter of [0, 1, 2, 3]) {
    const count = spread.filter(
      ({ contig, position }) => 2 * contig + Math.floor(position / 200_000) === quarter,
    ).length;
    t.ok(count > 75 && count < 125, `${count} from quarter ${quarter}`);
  }
  t.same(namesOf(await draw(all.length)).sort(), namesOf(all).sort(), 'all, if there are no more');
  t.same(namesOf(await draw(400, { ignoreIndex: true })), namesOf(all.slice(0, 400)));
});

t.test('workers, pipes and scattering give the same bytes', async (t) => {
  const thresholds = (await run('modbam-pileup -t 1 -n 300 --print-thresholds a.bam')).trim();
  const whole = await run('modbam-pileup -t 3 -n 300 a.bam');
  t.match(whole, /^c1\t39\d{4}\t/m);
  const command = `modbam-pileup -t 1 --filter-threshold ${thresholds}`;
  t.ok(
    whole === (await run(`for region in c0:0-123456 c0:123456- c1; do ${command} --region $region a.bam; done`)),
    'scattered',
  );
  t.equal(await run('cat a.bam | modbam-retag -t 1 | cksum'), await run('modbam-retag -t 2 < a.bam | cksum'));
});

t.test('a worker that dies is an error, not a hang', async () => {
  write('die.cjs', "if (!require('node:worker_threads').isMainThread) process.exit(3);");
  await refuses("NODE_OPTIONS='--require ./die.cjs' modbam-pileup -t 2 a.bam", /a worker thread stopped/);
});

/** What a reader makes of damage: an `InputError`, or else the number of records. */
async function outcome(name, locus) {
  try {
    const records = await collect((await open(name)).records(locus));
    for (const record of records) {
      new TagDecoder().decode(record);
      new Alignment().load(record);
    }
    return records.length;
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

t.test('damaged records and indexes are refused', async (t) => {
  await writeBam(path('small.bam'), contigs, [
    ...readsOver(random, { id: 0, bases: bases.subarray(0, 300) }, { depth: 3, readLength: 100, tagsOf }),
  ]);
  const [compressed, index] = ['small.bam', 'small.bam.bai'].map((name) => readFileSync(path(name)));
  const sam = Buffer.from(await run('modbam-retag --output-sam small.bam'));
  const count = await outcome('small.bam');
  const mutated = (bytes) => Uint8Array.from(bytes).with(random.integer(4, bytes.length - 1), random.integer(0, 255));
  const seen = new Set();
  for (let trial = 0; trial < 100; trial++) {
    for (const bytes of [
      mutated(gunzipSync(compressed)),
      mutated(compressed),
      compressed.subarray(0, random.integer(0, compressed.length - 1)),
    ]) {
      write('damaged.bam', bytes);
      seen.add(await outcome('damaged.bam'));
    }
    write('damaged.sam', mutated(sam));
    await outcome('damaged.sam');
    write('small.bam.bai', index.subarray(0, random.integer(0, index.length - 1)));
    seen.add(await outcome('small.bam', { contig: 0, start: 0, end: 300 }));
  }
  t.same([...seen].sort(), [count, 'refused'].sort());
});
