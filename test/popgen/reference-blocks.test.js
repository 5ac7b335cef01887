import t from 'tap';
import { openRowSink } from '#lib/formats/write-table.js';
import { drainInto } from '#lib/io/write/sink.js';
import { Random } from '../../examples/simulate/random.js';
import { callsOf, fourTables, naiveTables, randomRecord, recordLine } from '../support/naive-diversity.js';
import { SAMPLES, SIDE_FILES } from '../support/naive-diversity.js';
import { inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

// An index has a bin for each 16,384 bases, and x has more rows than a batch holds.
const CONTIGS = { x: 40_000, w: 20, y: 90 };
const PLOIDIES = [2, 2, 4, 1, 3];
const random = new Random('blocks');

/** For each base: the records that start there, and those that count there. Blocks overlap, nest and leave gaps. */
const BASES = Object.entries(CONTIGS).flatMap(([chrom, length]) => {
  const bases = Array.from({ length }, (_, position) => ({ chrom, position, starting: [], records: [] }));
  for (const { position, starting, records } of chrom === 'w' ? [] : bases) {
    if (random.chance(0.1)) records.push(randomRecord(random, PLOIDIES));
    starting.push(...records);
    const isLong = position === 16_000;
    if (!isLong && !random.chance(0.04)) continue;
    const end = position + (isLong ? 20_000 : random.pick([1, 2, 9, 30, 100]));
    const block = { ...randomRecord(random, PLOIDIES, 0), end };
    starting.splice(random.integer(0, starting.length), 0, block);
    for (const base of bases.slice(position, end)) base.block = block;
  }
  return bases;
});
const countingAt = ({ records, block }) =>
  records.length > 0 ? records : block ? [{ alts: [], calls: block.calls }] : [];
const vcfOf = (recordsAt) => {
  const lines = BASES.flatMap((base) =>
    recordsAt(base).map((one) => recordLine(random, base.chrom, base.position, one)),
  );
  return vcf(CONTIGS, SAMPLES.join(' '), lines, 'GT:DP');
};
const FILES = { 'blocks.vcf': vcfOf(({ starting }) => starting), 'all.vcf': vcfOf(countingAt), ...SIDE_FILES };
const run = (file) => `vcf-diversity ${file} -p p.tsv --roh roh.bed --per-sample`;

t.test('a block holds at each base that has no record of its own', async (t) => {
  const { rows } = inProcess(t, FILES);
  await rows(`${run('blocks.vcf')} -w 333 -o w.tsv`);
  const sitesAt = (base) => countingAt(base).map(callsOf);
  t.same(await fourTables(rows, 'w.tsv'), naiveTables(BASES, sitesAt, 333));
});

t.test('blocks give what all sites give, over any windows, regions and threads', async (t) => {
  const { rows, path, run: shell } = inProcess(t, FILES);
  // Our indexer takes an end from a column, where tabix takes it from END.
  const withEnds = FILES['blocks.vcf'].replace(
    /^(\w\t(\d+)\t)\.(.*)/gm,
    (_, before, position, rest) => before + (/END=(\d+)/.exec(rest)?.[1] ?? position) + rest,
  );
  const sink = openRowSink({ path: path('blocks.vcf.gz'), tabix: true }, { endColumn: 3, zeroBased: false });
  await drainInto(sink, [Buffer.from(withEnds)]);
  const same = async (found, expected) => t.equal((await rows(found)).join('\n'), expected.join('\n'), found);

  for (const size of [7, 1000]) {
    const expected = await rows(`${run('all.vcf')} -w ${size}`);
    await same(`${run('blocks.vcf')} -w ${size}`, expected);
    await same(`${run('blocks.vcf')} | bed-window -w ${size}`, expected);
  }
  const expected = await rows(`${run('all.vcf')} -w 1000`);
  const regions = ['x:0-1', 'x:1-601', 'x:601-16001', 'x:16001-34567', 'x:34567-40000', 'w', 'y:0-89', 'y:89-90'];
  for (const file of ['blocks.vcf', 'blocks.vcf.gz']) {
    for (const [at, region] of regions.entries()) await rows(`${run(file)} --region ${region} -o shard${at}.tsv`);
    await same(`bed-window -w 1000 ${regions.map((_, at) => `shard${at}.tsv`).join(' ')}`, expected);
  }
  for (const threads of [1, 2]) {
    await shell(`${run('-')} -t ${threads} -w 1000 < blocks.vcf.gz > threads.tsv`);
    await same('bed-window -w 1000 threads.tsv', expected);
  }
});

t.test('a region that lies inside one block finds it through the index', async (t) => {
  const { rows, path } = inProcess(t);
  const text = vcf({ x: 99_000 }, 'a', ['x 1 <*> END=90000 0/0', 'x 95000 G 0/1']);
  const sink = openRowSink({ path: path('v.vcf.gz'), tabix: true }, { endColumn: 3, zeroBased: false });
  await drainInto(sink, [Buffer.from(text.replace('\t1\t.', '\t1\t90000').replace('95000\t.', '95000\t95000'))]);
  t.same(await rows('vcf-diversity v.vcf.gz --region x:70000-70010 | pop-pi'), ['x 70001 70010 default 0.0 10 0']);
});

t.test('with a mask a block is one record, and so is any variant with an END', async (t) => {
  const { rows, fails, write } = inProcess(t, {
    'v.vcf': vcf({ x: 10 }, 'a b', ['x 1 <*> END=5 0/0 ./.', 'x 6 <DEL> END=10 0/1 0/0']),
    'm.bed': tsv('x 0 10'),
  });
  t.same(await rows('vcf-diversity v.vcf -w 10 | pop-pi'), [`x 1 10 default ${3 / 11} ${5 * 1 + 6} 3`]);
  t.same(await rows('vcf-diversity v.vcf -c m.bed -w 10 | pop-pi'), [`x 1 10 default ${3 / 55} ${1 + 9 * 6} 3`]);
  write('v.vcf', vcf({ x: 10 }, 'a', ['x 1 <*> END=5 30:9'], 'GQ:DP'));
  await fails('vcf-diversity v.vcf', /does not start with GT; .* a mask that depth-merge makes/);
});
