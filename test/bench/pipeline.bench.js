// The main pipeline on six bgzipped bedMethyls of 2 million sites each.
import { join } from 'node:path';
import { quote } from 'zx';
import { ROOT } from '../support/paths.js';
import { cohortFolder, DSS_NEEDS } from './cohort.js';
import { atMost, race, ratio } from './measure.js';

const TEST = 'dmr-test -s samples.csv -c condition | bh-adjust';

const [ours, unpiped, binary, sites, , floor, peer] = await race(await cohortFolder(), [
  {
    label: 'sitepipe, files to adjusted DMRs',
    command: `pileup-merge *.bed.gz | bed-window -w 1000 | ${TEST} > dmrs.bed`,
  },
  {
    label: 'the same, with pileup-merge -w',
    command: `pileup-merge -w 1000 *.bed.gz | ${TEST} > unpiped.bed`,
  },
  {
    label: 'the same, with --binary',
    command: `pileup-merge --binary *.bed.gz | bed-window -w 1000 --binary | ${TEST} > binary.bed`,
  },
  { label: 'the same at single sites', command: `pileup-merge *.bed.gz | ${TEST} > /dev/null` },
  { label: 'pileup-merge -w by itself', command: 'pileup-merge -w 1000 *.bed.gz > /dev/null' },
  {
    label: 'bgzip -dc, each file in turn',
    needs: ['bgzip'],
    command: 'for f in *.bed.gz; do bgzip -dc $f; done > /dev/null',
  },
  {
    label: 'bedtools map, then DSS',
    needs: ['bedtools', ...DSS_NEEDS],
    rounds: 1,
    command: `bedtools makewindows -g genome.sizes -w 1000 > windows.bed &&
      for f in *.bed.gz; do bedtools map -g genome.sizes -a windows.bed -b $f -c 12,10 -o sum -null 0 > \${f%.bed.gz}.sums; done &&
      Rscript ${quote(join(ROOT, 'test/bench/dss.R'))}`,
  },
]);
atMost('time against bgzip -dc', ratio(ours, floor), 3.2);
atMost('the same, with pileup-merge -w', ratio(unpiped, floor), 2.2);
atMost('--binary against text', ratio(binary, ours), 0.85);
atMost('single sites against bgzip -dc', ratio(sites, floor), 6);
atMost('time against bedtools and DSS', ratio(ours, peer), 1);
atMost('largest process, MB', Math.max(ours.megabytes, sites.megabytes), 300);
