// dmr-score, site-stats and motif-search against modkit, each on two threads.
import { join } from 'node:path';
import { $, fs, which } from 'zx';
import { PLANTED, writeBacterium } from '../../examples/simulate/bacterium.js';
import { bedMethylLine, fastaRecord, writeLines } from '../../examples/simulate/files.js';
import { callsOf, cohortOf, WINDOW, windowsOf } from '../../examples/simulate/methylome.js';
import { Random } from '../../examples/simulate/random.js';
import { atMost, dataFolder, modkitEntry, race, ratio, SCALE } from './measure.js';

// Each contig has about half a million cytosines of CpGs.
const CONTIGS = Array.from({ length: 4 * SCALE }, (_, index) => ({ name: `chr${index + 1}`, length: 27_400_000 }));
const REGION_COUNT = 30_000;

/** modkit looks only at the base under each row. */
function sparseSequence(contig) {
  const bases = Buffer.alloc(contig.length, 'A');
  for (const { cpgs } of windowsOf(contig)) for (const cpg of cpgs) bases.write('CG', cpg, 'latin1');
  return bases.toString('latin1');
}

const folder = await dataFolder('bedmethyl', async (target) => {
  const path = (name) => join(target, name);
  for (const sample of cohortOf(2)) {
    const calls = (contigs) => callsOf(contigs, { ...sample, depth: 20 });
    await writeLines(path(`${sample.condition}.bed.gz`), calls(CONTIGS), bedMethylLine);
    await writeLines(path(`${sample.condition}-half.bed.gz`), calls(CONTIGS.slice(CONTIGS.length / 2)), bedMethylLine);
  }
  await writeLines(path('genome.fa'), CONTIGS, (contig) => fastaRecord(contig.name, sparseSequence(contig)));
  const random = new Random('regions');
  const regions = CONTIGS.flatMap(({ name, length }) => {
    const starts = Array.from({ length: REGION_COUNT / CONTIGS.length }, () => random.integer(0, length - 2 * WINDOW));
    return starts.sort((a, b) => a - b).map((start) => `${name}\t${start}\t${start + 2 * WINDOW}`);
  });
  await writeLines(path('regions.bed'), regions);
  await writeBacterium(target, { length: 5_000_000 });
});

const needs = ['modkit', 'tabix'];
if (needs.every((program) => which.sync(program, { nothrow: true }))) {
  for (const name of ['control', 'case', 'bacterium']) {
    if (!fs.existsSync(join(folder, `${name}.bed.gz.tbi`))) await $({ cwd: folder })`tabix -p bed ${name}.bed.gz`;
  }
}

function against(tool, ours, theirs, ...more) {
  const peer = { ...modkitEntry(`${theirs} -t 2`), needs };
  return race(folder, [{ label: tool, command: ours }, peer, ...more]);
}

const pair = '--ref genome.fa --base C -f -o sites.bed';
const [score, peerScore, halfScore, segment] = await against(
  'dmr-score, single sites',
  `dmr-score -a control.bed.gz -b case.bed.gz ${pair} -t 2`,
  'modkit dmr pair -a control.bed.gz -b case.bed.gz --ref genome.fa --base C -f -o modkit-sites.bed',
  {
    label: 'dmr-score, half the sites',
    rounds: 1,
    command: `dmr-score -a control-half.bed.gz -b case-half.bed.gz --ref genome.fa -t 2 -o half.bed`,
  },
  { label: 'dmr-segment', rounds: 1, command: 'dmr-segment sites.bed -o segments.bed' },
  {
    label: 'dmr-score --exact',
    rounds: 1,
    command: 'dmr-score -a control.bed.gz -b case.bed.gz --exact -t 2 -o exact.bed',
  },
);
atMost('dmr-score, time against modkit', ratio(score, peerScore), 0.5);
atMost('dmr-score, memory against half the input', score.megabytes / halfScore.megabytes, 1.25);
atMost('dmr-segment, MB', segment.megabytes, 150);

const regions = '--regions regions.bed --force -o stats.tsv';
const [stats, peerStats, halfStats] = await against(
  'site-stats',
  `site-stats case.bed.gz ${regions}`,
  `modkit stats case.bed.gz ${regions}`,
  { label: 'site-stats, half the sites', rounds: 1, command: `site-stats case-half.bed.gz ${regions}` },
);
atMost('site-stats, time against modkit', ratio(stats, peerStats), 1);
atMost('site-stats, memory against half the input', stats.megabytes / halfStats.megabytes, 1.25);

const pileup = '-i bacterium.bed.gz -r bacterium.fa';
const [search, peerSearch] = await against(
  'motif-search',
  `motif-search ${pileup} -o motifs.tsv`,
  `modkit motif search ${pileup} -o modkit-motifs.tsv`,
);
atMost('motif-search, time against modkit', ratio(search, peerSearch), 1);
const [, ...rows] = (await fs.readFile(join(folder, 'motifs.tsv'), 'utf8')).trim().split('\n');
const found = new Set(rows.map((row) => row.split('\t', 3).join(' ')));
const missed = PLANTED.filter(({ code, sequence, offset }) => !found.delete(`${code} ${sequence} ${offset}`));
atMost('planted motifs missed, and others found', missed.length + found.size, 0);
