import t from 'tap';
import { formatRatio } from '#lib/formats/popgen/ratio-table.js';
import { openRowSink } from '#lib/formats/write-table.js';
import { InputError } from '#lib/io/errors.js';
import { drainInto } from '#lib/io/write/sink.js';
import { Random } from '../../examples/simulate/random.js';
import { callsOf, fourTables, naiveTables, randomRecord, recordLine } from '../support/naive-diversity.js';
import { referenceCalls, SAMPLES, SIDE_FILES } from '../support/naive-diversity.js';
import { inProcess, vcf } from '../support/popgen.js';
import { siteTable, tsv } from '../support/shell.js';

const CONTIGS = { w: 30, x: 2600, y: 90, z: 41 };
/** w has no records, so it follows x. */
const PLOIDIES = { w: [2, 2, 4, 2, 3], x: [2, 2, 4, 2, 3], y: [1, 2, 2, 2, 1], z: [2, 2, 2, 2, 2] };

/** For each base: who is callable, and the genotypes of its records. */
function simulate(random) {
  let callable = SAMPLES.map(() => 1);
  return Object.entries(CONTIGS).flatMap(([chrom, length]) =>
    Array.from({ length }, (_, position) => {
      if (random.chance(0.3)) callable = SAMPLES.map(() => Number(random.chance(0.6)));
      const count = chrom === 'w' ? 0 : random.pick([0, 0, 1, 1, 2]);
      const records = Array.from({ length: count }, () => randomRecord(random, PLOIDIES[chrom]));
      return { chrom, position, callable, records };
    }),
  );
}

const random = new Random('diversity');
const BASES = simulate(random);
const recordLines = (chroms) =>
  chroms.flatMap((wanted) =>
    BASES.filter(({ chrom }) => chrom === wanted).flatMap(({ chrom, position, records }) =>
      records.map((record) => recordLine(random, chrom, position, record)),
    ),
  );
const maskOf = (chroms) =>
  siteTable(
    {
      meta: ['mask=sample_masks', ...chroms.map((chrom) => `contig=${chrom}:${CONTIGS[chrom]}`)],
      columns: SAMPLES.map((s) => `${s}:callable`).join(' '),
    },
    ...chroms.flatMap((wanted) =>
      BASES.filter(({ chrom, callable }) => chrom === wanted && callable.includes(1)).map(
        ({ chrom, position, callable }) => [chrom, position, position + 1, '.', 1, '.', ...callable],
      ),
    ),
  );
const FILES = {
  'v.vcf': vcf(CONTIGS, SAMPLES.join(' '), recordLines(['x', 'y', 'z']), 'GT:DP'),
  'unordered.vcf': vcf(CONTIGS, SAMPLES.join(' '), recordLines(['x', 'z', 'y']), 'GT:DP'),
  'm.tsv': maskOf(['w', 'x', 'y', 'z']),
  'reversed.tsv': maskOf(['z', 'y', 'x', 'w']),
  ...SIDE_FILES,
};

const RUN = 'vcf-diversity v.vcf -c m.tsv -p p.tsv --roh roh.bed';

const sitesAt = ({ chrom, callable, records }) =>
  records.length > 0 ? records.map(callsOf) : [referenceCalls(PLOIDIES[chrom], callable)];

t.test('all four tables agree with comparing every pair of alleles, where * is missing', async (t) => {
  const { rows } = inProcess(t, FILES);
  await rows(`${RUN} | bed-window -w 40 -o w.tsv`);
  t.same(await fourTables(rows, 'w.tsv'), naiveTables(BASES, sitesAt, 40));
});

t.test('every route gives the same sums, to the last digit', async (t) => {
  const { rows, path } = inProcess(t, FILES);
  for (const name of ['v.vcf', 'unordered.vcf']) {
    const sink = openRowSink({ path: path(`${name}.gz`), tabix: true }, { endColumn: 2, zeroBased: false });
    await drainInto(sink, [Buffer.from(FILES[name])]);
  }
  await rows('zarr-write m.zarr m.tsv --chunk-size 64');
  const expected = await rows(`${RUN} | bed-window -w 70`);
  t.same(await rows(`${RUN} -w 70`), expected, '-w');
  t.same(await rows(`${RUN.replace('m.tsv', 'reversed.tsv')} -w 70`), expected, 'a mask in another order');
  t.same(await rows(`${RUN.replace('v.vcf', 'unordered.vcf.gz')} -w 70`), expected, 'an indexed VCF in another order');
  t.same(await rows(`${RUN.replace('v.vcf', 'unordered.vcf')} -w 70`), expected, 'the same with no index');

  const regions = ['w:0-7', 'w:7-30', 'x:0-1', 'x:1-333', 'x:333-2501', 'x:2501-9999', 'y:0-89', 'y:89-90', 'z'];
  for (const run of [RUN, RUN.replace('v.vcf', 'v.vcf.gz').replace('m.tsv', 'm.zarr')]) {
    for (const [at, region] of regions.entries()) await rows(`${run} --region ${region} -o shard${at}.tsv`);
    t.same(await rows(`bed-window -w 70 ${regions.map((_, at) => `shard${at}.tsv`).join(' ')}`), expected, run);
    t.same(await rows(`${run} --region x:100-333 -w 70`), await rows(`${run} --region x:100-333 | bed-window -w 70`));
  }
});

t.test('a record as long as one of plain genotypes is not taken for one', async (t) => {
  const records = [
    'x 1 G 0/1 0/1 0/1',
    'x 2 G 0/1:9 1 0/1',
    'x 3 G 0/1 0/1 0/1',
    'x 4 G 0/1 0/1:9 1',
    'x 5 G 0/1:9 1 0/1',
  ];
  const { rows } = inProcess(t, { 'v.vcf': vcf({ x: 5 }, 'a b c', records, 'GT:DP') });
  const pairs = (await rows('vcf-diversity v.vcf --stats pi')).map((row) => row.split(' ').slice(6).join('/'));
  t.same(pairs, ['9/15', '6/10', '9/15', '6/10', '6/10']);
});

t.test('--stats leaves columns out, and --each-sample pairs samples', async (t) => {
  const { pipe, rows, fails, write } = inProcess(t, FILES);
  for (const [statistic, tool] of [
    ['pi', 'pop-pi'],
    ['dxy', 'pop-dxy'],
    ['fst', 'fst-hudson'],
    ['het', 'pop-het'],
  ]) {
    t.same(await rows(`${RUN} --stats ${statistic} -w 500 | ${tool}`), await rows(`${RUN} -w 500 | ${tool}`));
  }
  await fails(`${RUN} --stats pi -w 500 | pop-dxy`, /no dxy_differences columns/);
  write('two.vcf', vcf({ x: 1 }, 'a|b c', ['x 1 G 0/1 1/1']));
  t.same(await rows('vcf-diversity two.vcf --each-sample | pop-dxy'), ['x 1 1 a|b c 0.5 4 2']);
  const names = (count) => Array.from({ length: count }, (_, at) => `s${at}`).join(' ');
  write('most.vcf', vcf({ x: 1 }, names(140), []));
  t.equal((await rows('vcf-diversity most.vcf --each-sample | pop-dxy')).length, (140 * 139) / 2);
  write('many.vcf', vcf({ x: 1 }, names(141), []));
  await fails('vcf-diversity many.vcf --each-sample', /limit is 10000; .* --stats pi,het/);
  t.equal((await pipe('vcf-diversity many.vcf --each-sample --stats pi,het | pop-pi')).rows.length, 141);
});

t.test('it says when the numbers may not mean what they seem to', async (t) => {
  const { pipe, rows } = inProcess(t, {
    'variants.vcf': vcf({ x: 30 }, 'a b', ['x 2 G 0/1 0', 'x 5 G 0/1 0', 'x 6 G 1 0']),
    'all.vcf': vcf({ x: 30 }, 'a b', ['x 1 . 0/0 0/0', 'x 2 G 0/1 0/0', 'x 3 <*> 0/0 ./.']),
    'blocks.vcf': vcf({ x: 30 }, 'a b', ['x 1 <NON_REF> END=30 0/0 0/0']),
    'a.bg': tsv('x 0 3 9', 'x 3 30 0'),
  });
  const said = async (command) => (await pipe(`vcf-diversity ${command}`)).said;
  t.match(await said('variants.vcf'), 'per variant and not per base');
  t.equal(await said('variants.vcf --each-sample --stats fst'), '');
  t.equal(await said('all.vcf'), '');
  t.equal(await said('blocks.vcf'), '');
  t.same((await rows('vcf-diversity all.vcf -w 20 | pop-pi'))[1], 'x 21 30 default NaN 0 0', 'an empty window');
  await rows('depth-merge a.bg a.bg --names a,b -m 1 -o m.tsv');
  const masked = await said('variants.vcf -c m.tsv');
  t.match(masked, '2 records lie on bases where the mask has no callable sample');
  t.match(masked, 'population "default" has mixed ploidy');
  t.match(masked, 'sample "a" has ploidy 1 at x:6');
  t.same((await rows('vcf-diversity variants.vcf -c m.tsv --ploidy 3 | pop-pi'))[0], 'x 1 1 default 0.0 15 0');
});

t.test('a mismatch names the sample or contig', async (t) => {
  const { rows, pipe, fails } = inProcess(t, {
    'a.bg': tsv('x 0 5 9'),
    'ab.vcf': vcf({ x: 5 }, 'a b', ['x 1 G 0/1 0/0']),
    'abc.vcf': vcf({ x: 5 }, 'a b c', []),
    'a.vcf': vcf({ x: 5 }, 'a', []),
    'longer.vcf': vcf({ x: 6 }, 'a b', []),
    'more.vcf': vcf({ x: 5, y: 5 }, 'a b', []),
    'bare.vcf': vcf({}, 'a b', ['x 1 G 0/1 0/0']),
    'abc.tsv': tsv('a P', 'b P', 'c P'),
    'moved.tsv': tsv('a P', 'b Q'),
    'others.tsv': tsv('A P', 'B P'),
  });
  await rows('depth-merge a.bg a.bg --names a,b -m 1 -p abc.tsv -o counts.tsv');
  await rows('depth-merge a.bg a.bg --names a,b -m 1 --per-sample -o masks.tsv');
  await fails('vcf-diversity abc.vcf -c counts.tsv', /no population for c .* --force-samples/);
  t.match(await pipe('vcf-diversity abc.vcf -c counts.tsv --force-samples -w 5 | pop-pi'), {
    rows: ['x 1 5 P 0.0 30 0'],
    said: /1 samples .*\(c\)/,
  });
  await fails('vcf-diversity abc.vcf -c counts.tsv -p abc.tsv', /population "P" does not list c/);
  await fails('vcf-diversity abc.vcf -c masks.tsv -p abc.tsv', /has no sample "c"/);
  await fails('vcf-diversity a.vcf -c counts.tsv', /counts 2 callable in population "P" .* lists b/);
  await fails('vcf-diversity ab.vcf -c counts.tsv -p moved.tsv', /sample "b" in population "P"/);
  await fails('vcf-diversity ab.vcf -p others.tsv', /names no sample of/);
  await fails('vcf-diversity longer.vcf -c counts.tsv', /contig "x" has 6 bases in .* and 5 in/);
  await fails('vcf-diversity more.vcf -c counts.tsv', /contig "y" is in .*more.vcf but not in/);
  t.same(await rows('vcf-diversity more.vcf -c counts.tsv -x y -w 9 | pop-pi'), ['x 1 5 P 0.0 30 0']);
  await fails('vcf-diversity ab.vcf --region chrx', /--region names "chrx"/);
  t.same(await rows('vcf-diversity bare.vcf -c counts.tsv -w 5 | pop-pi'), ['x 1 5 P 0.1 30 3']);
  await fails('vcf-diversity ab.vcf -c counts.tsv --per-sample', /this one holds counts/);
});

t.test('a bad record is an error that names its line', async (t) => {
  const { write, fails } = inProcess(t);
  const refuses = (text, message) => (write('v.vcf', text), fails('vcf-diversity v.vcf', message));
  const withRecord = (record, format) => vcf({ x: 5 }, 'a b', ['x 2 G 0/1 0/0', record], format);
  for (const call of ['0/', '0//1', 'a/b', '-1/0', '0.1', ':3']) {
    await refuses(withRecord(`x 3 G 0/0 ${call}`), /v.vcf:5: .* of sample "b" is not a genotype/);
  }
  await refuses(withRecord('x 3 G 0/2 0/0'), /:5: "0\/2" of sample "a" has an allele that ALT does not list/);
  await refuses(withRecord('x 3 . 0/1 0/0'), /:5: .* ALT does not list/);
  await refuses(withRecord('x 3 G 0/0 0/0', 'DP'), /:4: FORMAT is "DP"/);
  await refuses(withRecord('x 3 G 0/0'), /:5: this row has 10 columns/);
  await refuses(withRecord('x 1 G 0/0 0/0'), /:5: .*not sorted/);
  await refuses(withRecord('x 6 G 0/0 0/0'), /:5: .*past the end of "x"/);
  await refuses(withRecord('y 1 G 0/0 0/0'), /:5: contig "y" is not in the header/);
  await refuses(withRecord('x 3 G 0/0 0/1').slice(0, -3), /cut off/);
  await refuses(Buffer.from('BCF\x02\x02\0\0\0'), /bcftools view .*v.vcf \| vcf-diversity/);
});

t.test('a damaged VCF or gVCF is read or refused, and never crashes', async (t) => {
  const records = ['x 1 <*> END=3 0/0:5:9 ./.:.:.', 'x 4 G,T 0|2:7:30 1:8', 'y 2 ACG>A 0/1/1:3:3 .:1:1'];
  const whole = Buffer.from(vcf({ x: 9, y: 9 }, 'a b', records, 'GT:DP:GQ'));
  const { write, pipe } = inProcess(t);
  const crashes = [];
  for (let trial = 0; trial < 150; trial++) {
    const bytes = Buffer.from(whole);
    bytes[random.integer(0, bytes.length - 1)] = random.pick([...Buffer.from('\t\n./|:9#\0-')]);
    write('v.vcf', trial % 4 === 0 ? whole.subarray(0, random.integer(1, whole.length)) : bytes);
    const tool = trial % 3 === 0 ? 'depth-merge' : 'vcf-diversity';
    await pipe(`${tool} v.vcf`).catch((error) => error instanceof InputError || crashes.push(error));
  }
  t.same(crashes, []);
});

t.test('ratios are spelt as clam spells them', async (t) => {
  t.same([0, -1, 0.25, 1e-5, 2.5e-6, NaN].map(formatRatio), ['0.0', '-1.0', '0.25', '0.00001', '2.5e-6', 'NaN']);
});

t.test('in a shell, a failure of the mask travels, and a large store reads alike on any threads', async (t) => {
  const { run, attempt, rows } = inProcess(t, {
    'a.bg': tsv('x 0 1500000 9', 'x 1500000 3000000 0', 'x 3000000 4000000 9'),
    'v.vcf': vcf({ x: 4e6 }, 'a', ['x 3999999 G 0/1']),
  });
  await rows('depth-merge a.bg -m 1 | zarr-write m.zarr');
  for (const threads of [1, 2]) {
    const text = await run(`vcf-diversity -c m.zarr -t ${threads} -w 4000000 < v.vcf | pop-pi | tail -n 1`);
    t.equal(text, tsv('x 1 4000000 default 4e-7 2500000 1'));
  }
  t.match(await attempt('vcf-diversity v.vcf -c <(depth-merge absent.d4 -m 1 2>/dev/null)'), {
    exitCode: 1,
    stderr: /the tool that wrote it failed/,
  });
});
