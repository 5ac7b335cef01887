import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { SITE_FORMATS } from '#lib/formats/site-formats/layouts.js';
import { InputError } from '#lib/io/errors.js';
import { Random } from '../../../examples/simulate/random.js';
import { listener } from '../../support/reports.js';
import { tsv, workspace } from '../../support/shell.js';
import { BED9 } from '../../support/site-formats.js';
import { siteFileText, WRITERS } from '../../support/site-writers.js';
import { linesOf, rowsFrom } from '../../support/tables.js';

const { path, write, rows, refuses, attempt } = workspace(t);

async function read(text, { file = 'x.txt', ...options } = {}) {
  write(file, text);
  const report = listener();
  return { rows: linesOf(await rowsFrom(await readTable([path(file)], { report, ...options }))), said: report.said() };
}

// Formats look most alike where every site has few reads, all of one kind.
const DEPTHS = {
  'one read': (random) => [random.integer(0, 1), 1],
  'all or none': (random, valid = random.integer(1, 4)) => [random.pick([0, valid]), valid],
  'one or none': (random) => [random.integer(0, 1), random.integer(1, 4)],
  unmodified: (random) => [0, random.integer(1, 9)],
  deep: (random, valid = random.integer(1, 45)) => [random.integer(0, valid), valid],
};

function randomSites(random, { strands }, countsOf) {
  const chrom = random.pick(['chr1', '7', 'chr']);
  const mostGap = random.pick([2, 300]);
  let start = random.pick([0, 1, 5000]) - 2;
  return Array.from({ length: random.pick([1, 2, 5, 300]) }, (_, index) => {
    start += random.integer(strands === 'merged' || index === 0 ? 2 : 1, mostGap);
    const [mod, valid] = countsOf(random);
    const strand = strands === 'stated' ? random.pick('+-') : '.';
    return { chrom, start, strand, mod, valid, failed: random.integer(0, 2) };
  });
}

const rowOf = ({ chrom, start, strand, mod, valid }) => `${chrom} ${start} ${start + 1} m 1 ${strand} ${mod} ${valid}`;

t.test('random counts in every layout are read back exactly, or refused', async (t) => {
  const written = new Set(WRITERS.map(({ format }) => format));
  const unwritten = SITE_FORMATS.filter((format) => !written.has(format));
  t.same(unwritten, ['bismark-report-zero', 'motif-bed'], 'every format that can be recognised and has counts');
  const [misread, refused] = [[], new Set()];
  for (const [index, writer] of WRITERS.entries()) {
    for (const [depth, countsOf] of Object.entries(DEPTHS)) {
      const random = new Random(`${index} ${depth}`);
      for (let trial = 0; trial < 8; trial++) {
        const sites = randomSites(random, writer, countsOf);
        const withHead = trial % 2 === 0;
        const text = siteFileText(writer, sites, { withHead });
        for (const format of [undefined, writer.format]) {
          const options = { file: `x.${writer.name ?? 'txt'}`, format };
          const result = await read(text, options).catch((error) => error);
          if (result instanceof InputError && !format)
            refused.add(`${writer.format}${withHead && writer.head ? '' : ' alone'}`);
          else if (result.rows?.join() !== sites.map(rowOf).join())
            misread.push({ format, text: text.slice(0, 300), result: result.rows?.[0] ?? result });
        }
      }
    }
  }
  t.same(misread.slice(0, 5), []);
  t.same(
    [...refused].sort(),
    ['allc', 'deepmod2', 'deepmod2-aggregated', 'deepmod2-motif', 'dnmtools', 'dss', 'quant', 'rastair']
      .map((format) => `${format} alone`)
      .sort(),
    'only these may need their header, or --format',
  );
});

t.test('a file that fits two formats is refused, and both are named', async (t) => {
  const either = tsv('c 10 + CCG 1 3', 'c 20 - CCG 0 2');
  await t.rejects(read(either), /fits the formats allc .* and dnmtools .*--format/);
  t.equal((await read(either, { file: 'x.meth' })).rows[0], 'c 10 11 m 1 + 3 3');
  t.equal((await read(either, { file: 'allc_x.tsv' })).rows[0], 'c 9 10 m 1 + 1 3');
  await t.rejects(read(tsv('c 10 + CCG 1 3', 'c 20 + CCG 2.5 3')), /fits no .*not allc, as .*not dnmtools, as /);
});

t.test('a share that contradicts the counts refuses a guess, however late it comes', async (t) => {
  const unmodified = Array.from({ length: 9000 }, (_, at) => `c ${at} ${at + 1} 0 0 7`);
  const lastIsCoverage = tsv(...unmodified, 'c 9000 9001 80 8 10');
  await t.rejects(
    read(lastIsCoverage),
    /:9001: column 4 gives a share of 80, but the counts are 8 of 18, so the format/,
  );
  const trusted = await read(lastIsCoverage, { format: 'bedgraph' });
  t.equal(trusted.rows.at(-1), 'c 9000 9001 m 1 . 8 18');
  t.match(trusted.said, /:9001: column 4 gives a share of 80/);
  await t.rejects(
    read(tsv(`${BED9('m', '+')} 8 37.50 3 5 0`)),
    /the counts are 5 of 8/,
    'modkit, cut to look like modbam2bed',
  );
  await t.rejects(read(tsv('c C 101 CG CG 0.38 3 5')), /the counts are 3 of 5/);
});

t.test('a share that is a filler earns only a warning', async (t) => {
  const filled = await read(tsv('c 1 1 0 1 3', 'c 2 2 0 4 1'));
  t.match(filled, { rows: ['c 0 1 m 1 . 1 4', 'c 1 2 m 1 . 4 5'], said: /:1: column 4 gives a share of 0/ });
  await t.rejects(read(tsv('c 1 1 100 3 3', 'c 2 2 100 1 1')), /format is not/, 'the last column is the coverage');
  await t.rejects(read(tsv('c 1 1 25 3 1')), /format is not/, 'the counts are swapped');
});

t.test('a share that no whole count gives is rounded, with a warning, unless it is on another scale', async (t) => {
  t.match(await read(tsv('c 1 2 0.600 4')), {
    rows: ['c 1 2 m 1 . 2 4'],
    said: /:1: no count of 4 reads gives the share 0.6/,
  });
  await t.rejects(read(tsv(`${BED9('.', '+')} 10 0.8`)), /not in a known per-site format/);
  t.same(await read(tsv(`${BED9('.', '+')} 125 0.8`)), { rows: ['c 100 101 m 1 + 1 125'], said: '' });
});

t.test('a row that says its counts three times needs only two to agree', async (t) => {
  t.match(await read(tsv(`${BED9('m', '+')} 8 0.00 3 5 0 0 0 0 0`)), {
    rows: ['c 100 101 m 1 + 3 8'],
    said: /share of 0/,
  });
  await t.rejects(read(tsv(`${BED9('m', '+')} 20 37.50 3 5 0 0 0 0 0`)), /add up to 8, but column 10 says 20/);
  const many = Array.from({ length: 20_000 }, (_, at) => `c ${at} ${at + 1} m 8 + 0 0 0 8 37.50 3 4 1 0 0 0 0`);
  await t.rejects(read(tsv(...many, 'c 20000 20001 m 8 + 0 0 0 20 37.50 3 4 1 0 0 0 0')), /:20001: .*add up to 8/);
});

t.test('a header that contradicts the layout refuses a guess', async (t) => {
  const lookAlikes = [
    ['chr start end beta M coverage', 'c 1 2 0 0 9'],
    ['#chrom start end percent unmethylated methylated', 'c 1 2 50 4 4'],
    ['chrom start end count_methylated total', 'c 1 2 1 4'],
    ['chr pos strand methylated total context triplet', 'c 1 + 1 4 CG CGA'],
    ['seqid pos strand context n_unmeth total', 'c 1 + CG 1 4'],
  ];
  for (const lines of lookAlikes)
    await t.rejects(read(tsv(...lines)), /not in a known format: the header calls column/, lines[0]);
  const alike = tsv('V1 V2 V3 V4 V5 V6', 'c 2 2 25 1 3');
  t.same((await read(alike)).rows, ['c 1 2 m 1 . 1 4'], 'names that say nothing');
});

t.test('--columns reads any table', async (t) => {
  write('a.csv', 'id,"Read depth",seq,pos,str,kind,mC,beta\nx,10,c,100,F,CG,8,0.8\ny,4,c,101,R,CHG,1,0.25\n');
  const merge = (columns, more = '') => `pileup-merge a.csv --columns 'chrom=seq,position=pos,${columns}' ${more}`;
  t.same(await rows(merge('first-base=1,mod=mc,valid=Read depth,strand=5')), [
    'c 99 100 m 1 + 8 10',
    'c 100 101 m 1 - 1 4',
  ]);
  t.same(await rows(merge('first-base=0,fraction=beta,valid=2,context=kind,modification=5hmC', '--context CHG')), [
    'c 101 102 h 1 . 1 4',
  ]);
  t.match(
    (await attempt(merge('first-base=0,mod=mC,unmod=2,fraction=beta'))).stderr,
    /warning: .*share of 0.8, but the counts are 8 of 18/,
  );
  write('bare', 'c 5 6mA 2 3\n');
  t.same(await rows('pileup-merge bare --columns chrom=1,position=2,first-base=1,code=3,mod=4,unmod=5'), [
    'c 4 5 a 1 . 2 5',
  ]);

  await refuses(merge('mod=mC,valid=2'), /needs first-base/, 2);
  await refuses(merge('first-base=1,mod=mC'), /needs mod with valid or unmod/, 2);
  await refuses(merge('first-base=1,meth=mC'), /has "meth=mC", but takes chrom/, 2);
  await refuses(merge('first-base=1,mod=M,valid=2'), /a.csv: has no column "M"/);
  await refuses(merge('first-base=1,mod=2,valid=2'), /one column two meanings/);
  await refuses(merge('first-base=1,mod=2,valid=mC'), /a.csv:2: 10 modified calls of 8/);
});
