// Every kind of output, against every way in which writing it can go wrong.
import { cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { Random } from '../../examples/simulate/random.js';
import { fastaText, randomReads } from '../support/modbam.js';
import { ROOT } from '../support/paths.js';
import { inProcess } from '../support/popgen.js';
import { siteTable, tsv, workspace } from '../support/shell.js';
import { columnsOf } from '../support/stores.js';

t.jobs = 2;
const random = new Random('outputs');
const calls = () => `${random.integer(0, 500)} ${random.integer(500, 999)}`;
const tableOf = (samples, length) =>
  siteTable({ meta: ['contig=c:9000000'], columns: columnsOf(samples).join(' ') }) +
  Array.from({ length }, (_, at) => tsv(`c ${9 * at} ${9 * at + 1} m 1 + ${samples.map(calls).join(' ')}`)).join('');
const { genome, sam } = randomReads('outputs', { count: 100 });
const data = inProcess(t, {
  'in.tsv': tableOf(['a', 'b'], 3000),
  'other.tsv': tableOf(['c'], 3000),
  'in.sam': sam,
  'genome.fa': fastaText(genome),
  'in.bg': tsv(...Array.from({ length: 3000 }, (_, at) => ['c', at, at + 1, random.integer(0, 999)])),
  'groups.csv': 'sample_id,group\na,x\nb,y\n',
  'windows.tsv': tsv('chrom start end fst', 'c 0 10 0.5', 'c 10 20 0.25'),
});
await data.pipe('zarr-write in.zarrz in.tsv');
await data.pipe('zarr-write other.zarrz other.tsv');
await data.pipe('depth-merge in.bg -o depth.tsv');
await data.pipe('dmr-test -s groups.csv -c group --test lrt in.tsv | bh-adjust -o dmrs.tsv');

/** Each writes into the folder `out`. What follows `<` may also come from a pipe. */
const OUTPUTS = {
  Arrow: 'site-filter --binary -o out/a.arrows < in.tsv',
  tabix: 'site-filter --tabix -o out/a.gz < in.tsv',
  'a store in a folder': 'zarr-write --force out/a.zarr < in.tsv',
  'a zipped store': 'zarr-write --force out/a.zarrz < in.tsv',
  'a store of depth': 'zarr-write --force out/a.zarr < depth.tsv',
  'a joined store': 'zarr-join in.zarrz other.zarrz --force -o out/a.zarr',
  'a renamed store': 'zarr-rename in.zarrz --mapping a:z --force -o out/a.zarrz',
  BAM: 'modbam-retag -o out/a.bam < in.sam',
  'a file for each haplotype': 'modbam-pileup --no-filtering --partition-tag HP --out-dir out < in.sam',
  bigWig: 'export-bigwig --sample-ids a -o out/a.bw < in.tsv',
  xlsx: 'export-table -o out/a.xlsx < in.tsv',
  'a file for each sample': 'export-bismark --output-dir out --tabix < in.tsv',
  'a file for each contrast': 'export-dmr --output-dir out < dmrs.tsv',
  PNG: 'plot-windows --dpi 50 -o out/a.png < windows.tsv',
};

function copyOfData(t) {
  const space = workspace(t, { 'out/.keep': '' });
  cpSync(data.folder, space.folder, { recursive: true });
  /** A file that is replaced has another inode, even if it has the same bytes. */
  const filesIn = (folder) =>
    readdirSync(space.path(folder), { recursive: true })
      .sort()
      .map((name) => `${name} ${statSync(space.path(join(folder, name))).ino}`);
  return { ...space, filesIn };
}

const HOOK = `NODE_OPTIONS=--require=${quote(join(ROOT, 'test/support/signal-in-write.cjs'))}`;
const isHidden = (name) => /^\.[^/]*\.part\b/.test(name);

for (const [index, [kind, command]] of Object.entries(OUTPUTS).entries()) {
  t.test(kind, async (t) => {
    const { run, start, refuses, filesIn } = copyOfData(t);
    const interrupt = async (signal) =>
      t.equal((await start(`SIGNAL=${signal} ${HOOK} exec ${command}`)).signal, signal);
    await interrupt('SIGKILL');
    t.match(
      filesIn('out')
        .filter((name) => !isHidden(name))
        .join(),
      /^\.keep \d+$/,
      'SIGKILL leaves no final name',
    );
    t.ok(filesIn('out').some(isHidden));
    await run(command);
    const whole = filesIn('out');
    t.same(whole.filter(isHidden), [], 'the next run clears what SIGKILL left');

    await interrupt(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR2'][index % 4]);
    await refuses(`ulimit -f 1; ${command}`, /out\/.*: the file is larger than this system allows/);
    const [tool, input] = command.split(' < ');
    if (input) await refuses(`set +o pipefail; (cat ${input}; site-filter absent) | ${tool}`, /^site-filter: absent/);
    t.same(filesIn('out'), whole, 'no fault touches the old output, or leaves anything');
  });
}

t.test('what a writer that is alive, or on another machine, has left stays', async (t) => {
  const { start, run, path, write } = copyOfData(t);
  const command = 'site-filter -o out/a.tsv in.tsv';
  const stopped = start(`SIGNAL=SIGCONT ${HOOK} exec ${command}`);
  const hidden = () => readdirSync(path('out')).filter(isHidden);
  while (hidden().length === 0) await run('sleep 0.05');
  const [own] = hidden();
  const foreign = own.replace(/\.\w+-/, '.0-');
  write(`out/${foreign}`, '');
  await run(command);
  t.same(hidden().sort(), [foreign, own].sort());
  stopped.child.kill('SIGKILL');
  await stopped;
  await run(command);
  t.same(hidden(), [foreign]);
});

t.test('of several outputs, none takes its name unless all are whole', async (t) => {
  const { refuses, filesIn, write, run } = copyOfData(t);
  await run('ln -s out also-out');
  write('out/a.gz.tbi/in-the-way', '');
  write('r.bed', tsv('c 100 200'));
  const before = filesIn('out');
  await refuses('site-filter --tabix -o out/a.gz in.tsv', /a.gz.tbi: is a folder/);
  await refuses('site-localize in.tsv --regions r.bed --chart out/a.html -o /dev/full', /the disk is full/);
  await refuses(
    'site-localize in.tsv --regions r.bed --chart out/a.html -o also-out/a.html',
    /named as two outputs/,
    2,
  );
  t.same(filesIn('out'), before);
});

t.test('an output is never an input, under any name', async (t) => {
  const { run, refuses, filesIn } = copyOfData(t);
  await run(`ln -s in.tsv soft; ln in.tsv hard; zarr-write s.zarr in.tsv; cp in.tsv s.zarr/table
    site-filter in.tsv --tabix -o in.gz; cp windows.tsv out/windows.png
    cp genome.fa out/1.bed`);
  const before = filesIn('.');
  const commands = [
    'site-filter in.tsv -o soft',
    'site-filter soft -o hard',
    'site-filter in.tsv --log-filepath out/../in.tsv',
    'dmr-test -s groups.csv -c group in.tsv -o ./groups.csv',
    'modbam-retag in.sam -o in.sam',
    'modbam-pileup --cpg --ref genome.fa in.sam --provenance genome.fa',
    'modbam-pileup --no-filtering --cpg --ref out/1.bed --partition-tag HP --out-dir out in.sam',
    'site-filter --region c in.gz -o in.gz.tbi',
    'plot-windows out/windows.png -o out',
    'zarr-join in.zarrz other.zarrz --force -o ./other.zarrz',
    'zarr-slice s.zarr -o s.zarr/.zattrs',
  ];
  for (const command of commands) await refuses(command, /is both an input and an output/, 2);
  await refuses('zarr-write --force s.zarr s.zarr/table', /table is an input, and would go with the old s.zarr/, 2);
  t.same(filesIn('.'), before);
});

t.test('-o follows a link, and writes to a pipe or a descriptor as it is', async (t) => {
  const { run, attempt, write } = copyOfData(t);
  const expected = await run('site-filter in.tsv');
  t.ok(expected === (await run('ln -s made.tsv out/link; site-filter in.tsv -o out/link; cat out/made.tsv')));
  t.ok(`old\n${expected}` === (await run('echo old > log; site-filter in.tsv -o /dev/stdout >> log; cat log')));
  write('bad.tsv', `${tableOf(['a'], 60_000)}c\tx\n`);
  const { exitCode, stderr } = await attempt('mkfifo pipe; site-filter bad.tsv -o pipe & bed-window pipe > /dev/null');
  t.match({ exitCode, stderr }, { exitCode: 1, stderr: /bed-window: pipe: the tool that wrote it failed/ });
});

t.test('readers of binary output that leave or dawdle, and a stdout that is full', async (t) => {
  const { run, attempt, refuses, write } = copyOfData(t);
  write('in.tsv', tableOf(['a', 'b'], 60_000));
  write('in.sam', sam + sam.replace(/^@.*\n/gm, '').repeat(30));
  const commands = [
    'site-filter --binary in.tsv',
    'modbam-retag in.sam',
    'export-bigwig --sample-ids a in.tsv',
    'export-table --format xlsx other.tsv',
  ];
  for (const command of commands) {
    await run(`${command} > whole; ${command} | (head -c 1 > slow; sleep 0.3; cat >> slow); cmp whole slow`);
    t.same(await attempt(`${command} | true`), { exitCode: 0, stdout: '', stderr: '' }, command);
    await refuses(`${command} > /dev/full`, /stdout: the disk is full/);
  }
});

t.test('a reader that leaves costs no other output in silence', async (t) => {
  const { run, attempt, write, filesIn } = copyOfData(t);
  write('in.tsv', tableOf(['a', 'b'], 20_000));
  const leaving = await attempt('dmr-score -a a -b b --exact --segment out/segments.bed < in.tsv | true');
  t.match(leaving, { exitCode: 1, stderr: /segments.bed: is not written, as the reader of the main output left/ });
  await run('site-filter in.tsv --provenance out/run.json | true');
  t.match(filesIn('out'), [/^.keep/, /^run.json/]);
  t.equal(filesIn('out').length, 2);
});

t.test('a $TMPDIR that cannot be written', async (t) => {
  const { refuses, write, filesIn } = copyOfData(t);
  write('in.tsv', tableOf(['a', 'b'], 100_000));
  write('in.sam', sam + sam.replace(/^@.*\n/gm, '').repeat(100));
  const before = filesIn('out');
  const commands = [
    'export-table -o out/a.xlsx in.tsv',
    'pileup-merge --binary in.tsv | zarr-write out/a.zarrz',
    'cat in.sam | modbam-call -o out/a.bam',
    'dmr-test -s groups.csv -c group --test lrt in.tsv 2> /dev/null | bh-adjust --tabix -o out/a.gz',
  ];
  for (const command of commands) await refuses(`export TMPDIR=absent; ${command}`, /a temporary file in absent/);
  t.same(filesIn('out'), before);
});
