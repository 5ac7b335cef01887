// Theta, Tajima's D, Weir and Cockerham's Fst, PBS and the spectrum, and the flags that choose sites and windows.
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

const TOOLS = ['pop-pi', 'pop-dxy', 'pop-het', 'pop-theta', 'pop-sfs', 'pop-pbs', 'fst-hudson', 'fst-wc'];
const ALL = '-p p.tsv --stats pi,dxy,fst,het,theta,wc,sfs,variants --projection 4,3,5';
const SAMPLES = [...'abcdefghi'];
const PLOIDIES = [2, 2, 2, 2, 1, 2, 2, 4, 2];
const POPULATIONS = tsv(...SAMPLES.map((sample, at) => [sample, 'PQR'[Math.floor(at / 3)]]));
const LENGTH = 9000;

/** Rows with their numbers cut to ten digits, since sums of reals depend on their order. */
const rounded = (rows) =>
  rows.map((row) =>
    row.replace(/-?\d+\.\d+(e-\d+)?/g, (value) => Number(Number((+value).toFixed(12)).toPrecision(10))),
  );

const random = new Random('scan');
let callable = SAMPLES.map(() => true);
const BASES = Array.from({ length: LENGTH }, (_, position) => {
  if (position > 0 && random.chance(0.1)) callable = SAMPLES.map(() => random.chance(0.75));
  const isVariant = position === 0 || random.chance(0.6);
  const allele = () => (isVariant ? random.pick([0, 0, 0, 0, 1, 1, 1, 2]) : 0);
  const calls = PLOIDIES.map((ploidy, at) =>
    Array.from({ length: ploidy }, callable[at] ? allele : () => '.').join('/'),
  );
  return { position, callable, isVariant, line: `x ${position + 1} ${isVariant ? 'C,G' : '.'} ${calls.join(' ')}` };
});
const vcfOf = (bases) =>
  vcf(
    { x: LENGTH },
    SAMPLES.join(' '),
    bases.map(({ line }) => line),
  );
const FILES = {
  'p.tsv': POPULATIONS,
  'all.vcf': vcfOf(BASES),
  'variants.vcf': vcfOf(BASES.filter(({ isVariant }) => isVariant)),
  'm.tsv': tsv(
    `#chrom start end name sites strand ${SAMPLES.map((sample) => `${sample}:callable`).join(' ')}`,
    ...BASES.map(({ position, callable }) => ['x', position, position + 1, '.', 1, '.', ...callable.map(Number)]),
  ),
};

t.test('variants with a mask give what all sites give, and windows sum to --total', async (t) => {
  const { rows, fails } = inProcess(t, FILES);
  await rows(`vcf-diversity all.vcf ${ALL} --per-sample -o sites.tsv`);
  await rows('bed-window -w 700 sites.tsv -o all.tsv');
  await rows(`bed-window -w ${LENGTH} sites.tsv -o one.tsv`);
  await rows(`vcf-diversity variants.vcf ${ALL} -c m.tsv -w 700 -o masked.tsv`);
  for (const tool of TOOLS) {
    const of = async (words) => rounded(await rows(`${tool} --variant-sites ${words}`));
    t.same(await of('masked.tsv'), await of('all.tsv'), `${tool} with a mask`);
    const whole = (await of('one.tsv')).map((row) => row.replace(`x 1 ${LENGTH}`, '. . .'));
    t.notMatch(whole.join(), 'NaN');
    for (const file of ['all.tsv', 'sites.tsv']) t.same(await of(`--total ${file}`), whole, `${tool} --total ${file}`);
  }
  await fails('bed-window -w 700 --step 350 sites.tsv | pop-pi --total', /x:350-1050 overlaps another/);
});

t.test('--total takes regions in any order, unless they overlap', async (t) => {
  const apart = ['x 500 900', 'x 0 100', 'x 100 500'];
  const { rows, fails } = inProcess(t, { ...FILES, 'a.bed': tsv(...apart), 'o.bed': tsv(...apart, 'x 499 500') });
  const run = 'vcf-diversity all.vcf -p p.tsv';
  t.same(await rows(`${run} --regions a.bed | pop-pi --total`), await rows(`${run} --region x:0-900 | pop-pi --total`));
  await fails(`${run} --regions o.bed | pop-pi --total`, /x:499-500 overlaps/);
});

t.test('--sites-file gives what a VCF of only those sites gives', async (t) => {
  const listed = BASES.filter(({ position }) => position % 7 < 2 && (position < 800 || position > 8500));
  const positions = random.shuffled([...listed, listed[3]]).map(({ position }) => ['x', position + 1]);
  const { rows, pipe, fails, write } = inProcess(t, {
    ...FILES,
    'listed.vcf': vcfOf(listed),
    's.txt': tsv(...positions),
    's.csv': ['"CHROM","POS"', ...positions.map(([chrom, position]) => `"${chrom}",${position},`)].join('\r\n'),
    's.bed': tsv(...positions.map(([chrom, position]) => [chrom, position - 1, position])),
  });
  const expected = rounded(await rows(`vcf-diversity listed.vcf ${ALL} --per-sample -w 700`));
  for (const words of [
    '-c m.tsv variants.vcf --sites-file s.txt',
    'all.vcf --sites-file s.csv',
    'all.vcf --sites-file s.bed',
  ]) {
    for (const sum of ['-w 700', '| bed-window -w 700'])
      t.same(rounded(await rows(`vcf-diversity ${words} ${ALL} --per-sample ${sum}`)), expected, `${words} ${sum}`);
  }
  const run = 'vcf-diversity all.vcf -w 700 --sites-file bad.txt';
  for (const [text, message] of [
    ['x 0', /positions count from 1/],
    ['x 5\nx 6 7', /bad.txt:2: "x 6 7" is not a contig and a position/],
    ['chrx 5', /names no contig of the VCF/],
    ['# none', /lists no sites/],
  ]) {
    write('bad.txt', `${text}\n`);
    await fails(run, message);
  }
  write('bad.txt', 'x 9001\n');
  t.match((await pipe(run)).said, 'lists sites past the end of x');
});

t.test('--snps-only leaves out a record and its base, but not another record there', async (t) => {
  const records = [
    'x 1 AT>A 0/1',
    'x 2 AGG 0/1',
    'x 2 G,* 0/1',
    'x 3 <DEL> 0/1',
    'x 4 G,<NON_REF> 0/1',
    'x 5 G,AC 0/1',
  ];
  const { pipe } = inProcess(t, { 'v.vcf': vcf({ x: 10 }, 'a', records), 'c.bed': tsv('x 0 10') });
  const { rows, said } = await pipe('vcf-diversity v.vcf -c c.bed --snps-only -w 10 | pop-pi');
  t.same(rows, [`x 1 10 default ${2 / 7} 7 2`]);
  t.equal(said, '4 records that are not of single bases');
});

t.test('small cases worked by hand', async (t) => {
  const { pipe, rows, fails } = inProcess(t, {
    'p.tsv': tsv('a P', 'b P', 'c Q', 'd Q'),
    'v.vcf': vcf({ x: 4 }, 'a b c d', [
      'x 1 G 0/1 0/0 1/1 1/1',
      'x 2 G 0/0 0/0 1/1 1/1',
      'x 3 G,T 0/1 2/. 0/0 ./.',
      'x 4 . 0/. ./. 0/0 0/0',
    ]),
  });
  const run = 'vcf-diversity v.vcf -p p.tsv -w 4 --stats';
  // P has a singleton among 4, where a1 is 11/6, and three kinds among 3, where a1 is 3/2 and e1 is 0.
  const [pi, theta] = [1 / 2 + 1, 6 / 11 + 4 / 3];
  const e2 = (46 / 108 - 9 / 11 + 49 / 121) / (121 / 36 + 49 / 36);
  const d = (pi - theta) / Math.sqrt((5 / 9 - 6 / 11) / (11 / 6) + 2 * e2);
  t.same(
    rounded(await rows(`${run} theta | pop-theta`)),
    rounded([`x 1 4 P ${theta / 3} ${d} 3 3 ${pi} ${theta}`, 'x 1 4 Q 0.0 NaN 4 0 0 0']),
  );

  // Two of P's four alleles at the first site miss the singleton half of the time.
  const spectrum = await pipe(`${run} sfs --projection 2,4 | pop-sfs`);
  t.same(
    spectrum.rows.map((row) => row.slice(6)),
    ['P 2 0 1.5', 'P 2 1 0.5', 'Q 4 0 3.0', 'Q 4 1 0.0', 'Q 4 2 0.0'],
  );
  t.match(spectrum.said, '1 variable sites of P with more than two alleles');
  t.match((await pipe(`${run} sfs --projection 5`)).said, /lower --projection/);
  await fails(`${run} sfs`, /--projection go together/);
  await fails(`${run} sfs --projection 2,2,2`, /one for each of P, Q/);

  // A fixed difference has a = 1 and b = c = 0, summed over its alleles. The first site has a = 1/2, b = 0 and c = 1/4.
  const fst = await pipe(`${run} wc,variants | fst-wc --variant-sites --min-sites 3`);
  t.same(rounded(fst.rows), rounded([`x 1 4 P Q ${1.5 / 1.75} 3`]));
  t.match(fst.said, /^2 genotypes that are not diploid.*fst-hudson/);
  t.same(await rows(`${run} wc,variants | fst-wc --min-sites 4`), ['x 1 4 P Q NaN']);
  t.match((await pipe(`${run} wc,variants | fst-wc --min-sites 4`)).said, '1 values that rest on fewer than 4');
  await fails(`${run} wc | fst-wc --min-sites 4`, /variants among its --stats/);
  await fails(`${run} fst | pop-pbs`, /needs three populations/);
});

t.test('PBS is the branch of the first population', async (t) => {
  const { rows, run, write } = inProcess(t, {
    'p.tsv': tsv('a P', 'b Q', 'c R'),
    'v.vcf': vcf({ x: 2 }, 'a b c', ['x 1 G 1/1 0/0 0/0', 'x 2 G 0/1 0/1 0/1']),
  });
  // P's Fst with either other is (1 - 1/2) / (1 + 1/2), and that between them is negative, so it counts as 0.
  const length = Math.log(3 / 2);
  const all = await rows('vcf-diversity v.vcf -p p.tsv -w 2 | pop-pbs');
  t.same(
    rounded(all),
    rounded([`x 1 2 P Q R ${length} ${length / (1 + length)}`, 'x 1 2 Q P R 0.0 0.0', 'x 1 2 R P Q 0.0 0.0']),
  );
  t.same(await rows('vcf-diversity v.vcf -p p.tsv -w 2 | pop-pbs --populations P,R,Q'), [all[0].replace('Q R', 'R Q')]);
  write('pbs.tsv', await run('vcf-diversity v.vcf -p p.tsv -w 2 | pop-pbs'));
  t.match(await run('plot-windows pbs.tsv'), /Q vs P and R/);
});

t.test('a spectrum of thousands of copies does not overflow', async (t) => {
  const calls = Array.from({ length: 1500 }, (_, at) => (at < 600 ? '1/1' : '0/0'));
  const { rows } = inProcess(t, {
    'v.vcf': vcf({ x: 1 }, calls.map((_, at) => `s${at}`).join(' '), [`x 1 G ${calls.join(' ')}`]),
  });
  const sites = (await rows('vcf-diversity v.vcf --stats sfs --projection 2000 | pop-sfs')).map(
    (row) => +row.split(' ')[6],
  );
  t.ok(Math.abs(sites.reduce((sum, share, count) => sum + share * count, 0) - 800) < 1e-8, 'the mean is two fifths');
});
