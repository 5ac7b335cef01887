// The read-level tools on 120 Mb of long reads at depth 30, with CpG calls or calls in all contexts, and on short contigs.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { $, fs, which } from 'zx';
import { fastaRecord, writeLines } from '../../examples/simulate/files.js';
import { sequenceOf } from '../../examples/simulate/methylome.js';
import { Random } from '../../examples/simulate/random.js';
import { modificationTags, readsOver, writeBam } from '../../examples/simulate/reads.js';
import { atMost, dataFolder, modkitEntry, race, ratio, SCALE } from './measure.js';

const THREADS = Math.min(4, availableParallelism());
/** `PARTS=cpg,extract` picks some. */
const PARTS = process.env.PARTS?.split(',');

async function simulate(path, sequences, shape, allContexts = false) {
  const random = new Random(path.split('/').at(-1));
  const contigs = sequences.map((text, id) => ({ id, name: `c${id}`, length: text.length, bases: Buffer.from(text) }));
  const records = contigs.map(({ name }, id) => `${fastaRecord(name, sequences[id])}\n`);
  await fs.writeFile(`${path}.fa`, records.join(''));
  let offset = 0;
  await writeLines(`${path}.fa.fai`, contigs, ({ id, name, length }) => {
    const start = offset + records[id].indexOf('\n') + 1;
    offset += records[id].length;
    return [name, length, start, 60, 61].join('\t');
  });
  const tagsOf = (read, isReverse) =>
    modificationTags(random, read, { isReverse, allContexts, isMethylated: () => random.chance(0.75) });
  function* reads() {
    for (const contig of contigs) yield* readsOver(random, contig, { ...shape, tagsOf });
  }
  await writeBam(`${path}.bam`, contigs, reads());
}

const folder = await dataFolder('modbam', async (target) => {
  const genome = Array.from({ length: 4 * SCALE }, (_, index) => sequenceOf({ name: `c${index}`, length: 1_000_000 }));
  await simulate(join(target, 'cpg'), genome, { depth: 30, readLength: 10_000 });
  await simulate(join(target, 'all'), genome, { depth: 30, readLength: 10_000 }, true);
  const transcripts = Array.from({ length: 100_000 * SCALE }, (_, index) =>
    genome[index % 4].slice(9 * (index % 100_000)).slice(0, 400),
  );
  await simulate(join(target, 'short'), transcripts, { depth: 3, readLength: 400 });
});

async function compare(part, title, bam, ourCommand, peerCommand) {
  if (PARTS && !PARTS.includes(part)) return undefined;
  console.log(` ${title}`);
  const [ours, floor, peer] = await race(folder, [
    { label: ourCommand.split(' ')[0], command: `${ourCommand} -t ${THREADS} ${bam} > /dev/null` },
    { label: 'samtools view -c', needs: ['samtools'], command: `samtools view -c ${bam}` },
    modkitEntry(`modkit ${peerCommand} -t ${THREADS} --suppress-progress ${bam} - > /dev/null`),
  ]);
  return { ours, floor, peer };
}

for (const [part, title, bam, flags] of [
  ['cpg', 'CpG pileup', 'cpg.bam', '--cpg --ref cpg.fa --filter-threshold 0.7'],
  ['estimate', 'CpG pileup, estimating the threshold', 'cpg.bam', '--cpg --ref cpg.fa'],
  ['all', 'all-context pileup', 'all.bam', '--filter-threshold 0.7'],
  [
    'short',
    `CpG pileup on ${100_000 * SCALE} short contigs`,
    'short.bam',
    '--cpg --ref short.fa --filter-threshold 0.7',
  ],
]) {
  const result = await compare(part, title, bam, `modbam-pileup ${flags}`, `pileup ${flags}`);
  if (!result) continue;
  atMost('time against modkit', ratio(result.ours, result.peer), 0.5);
  if (part !== 'short') atMost('time against samtools view -c', ratio(result.ours, result.floor), 5);
  atMost('memory, MB', result.ours.megabytes, 500);
}

if ((!PARTS || PARTS.includes('cram')) && (await which('samtools', { nothrow: true }))) {
  console.log(' CpG pileup of a CRAM');
  await $({ cwd: folder })`test -s cpg.cram || samtools view -C -T cpg.fa cpg.bam -o cpg.cram`;
  await race(folder, [
    {
      label: 'modbam-pileup',
      command: `modbam-pileup cpg.cram --cpg --ref cpg.fa --filter-threshold 0.7 -t ${THREADS} > /dev/null`,
    },
    { label: 'samtools view -c', command: 'samtools view -c -T cpg.fa cpg.cram' },
  ]);
}

if (!PARTS || PARTS.includes('named')) {
  for (const [bam, named, motifs] of [
    ['cpg', '5mC 5hmC --cpg', '--cpg'],
    ['all', '5mC 5hmC', '--motif C 0'],
    ['all', '5mC 5hmC 6mA', '--motif C 0 --motif A 0'],
  ]) {
    console.log(` --modified-bases ${named}, estimating the threshold`);
    const [ours, floor] = await race(
      folder,
      [`--modified-bases ${named}`, motifs].map((flags) => ({
        label: flags,
        command: `modbam-pileup ${bam}.bam --ref ${bam}.fa -t ${THREADS} ${flags} > /dev/null`,
      })),
    );
    // Two runs of one command differ by about this much.
    atMost('time against motifs', ratio(ours, floor), 1.1);
  }
}

for (const [part, ours, peer] of [
  ['extract', 'modbam-extract', 'extract full'],
  ['adjust', 'modbam-adjust --ignore h', 'adjust-mods --ignore h'],
]) {
  const result = await compare(part, part, 'cpg.bam', ours, peer);
  if (result) atMost('time against modkit', ratio(result.ours, result.peer), 1);
}
