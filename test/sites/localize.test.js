import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { readRegions } from '#lib/formats/side-files/regions-bed.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { formatProfiles, localize } from '#lib/sites/localize.js';
import { Random } from '../../examples/simulate/random.js';
import { cut, pileup, withOtherScores } from '../support/pileups.js';
import { rowsOf, tsv, workspace } from '../support/shell.js';

t.test('agrees with a loop over every region and site, for every choice of strands', async (t) => {
  const random = new Random('localize');
  const sites = Array.from({ length: 9000 }, (_, site) => ({
    position: 2 * site,
    strand: random.pick('+-.'),
    valid: random.integer(1, 9),
    mod: random.integer(0, 1),
  }));
  const regions = Array.from({ length: 80 }, () => ({
    start: random.integer(8000, 8400),
    strand: random.pick('+-.'),
    length: random.integer(1, 30),
  }));
  const { path } = workspace(t, {
    calls: pileup(...sites.map(({ position, strand, valid, mod }) => `c ${position} ${strand} ${valid} m:${mod}`)),
    regions: tsv(...regions.map(({ start, length, strand }) => `c ${start} ${start + length} . 0 ${strand}`)),
  });
  const agree = (a, b) => a === b || a === '.' || b === '.';
  const choices = [
    [{}, agree],
    [{ stranded: 'same' }, agree],
    [{ stranded: 'opposite' }, (site, region) => !agree(site, region)],
    [{ strandedFeatures: 'both' }, () => true],
    [{ strandedFeatures: 'negative' }, (site) => site !== '+'],
    [{ strandedFeatures: 'positive', stranded: 'opposite' }, (site, region) => site === '+' && region === '-'],
  ];
  for (const [flags, isTaken] of choices) {
    const sums = Array.from({ length: 81 }, (_, index) => [index - 40, 0, 0]);
    for (const region of regions) {
      for (const { position, strand, valid, mod } of sites) {
        const sum = sums[40 + position - region.start - Math.floor(region.length / 2)];
        if (!sum || valid < 3 || !isTaken(strand, region.strand)) continue;
        sum[1] += valid;
        sum[2] += mod;
      }
    }
    const table = await readTable([path('calls')], { report });
    const profiles = await localize(table, await readRegions(path('regions'), report), {
      ...flags,
      window: 40,
      minCoverage: 3,
      report,
    });
    const rows = rowsOf([...formatProfiles(profiles, false)].join('')).slice(1);
    t.same(
      cut(rows, 2, 3, 4),
      sums.filter(([, valid]) => valid > 0).map((sum) => sum.join(' ')),
      JSON.stringify(flags),
    );
  }
});

t.test("modkit's faults", async (t) => {
  const calls = pileup(
    'c 1 + 10 m:1',
    'c 94 + 10 m:2',
    'c 95 + 10 m:3',
    'c 99 + 2 m:2',
    'c 102 - 8 m:4',
    'c 105 + 10 m:5',
    'c 106 + 10 m:6',
  );
  const { rows } = workspace(t, { calls: withOtherScores(calls), middle: tsv('c 90 111 . 0 +'), edge: tsv('c 3 4') });
  const profile = async (flags) => (await rows(`site-localize calls -w 5 ${flags}`)).slice(1);
  t.same(
    await profile('--regions middle'),
    ['m -5 10 3 30.000002', 'm 5 10 5 50'],
    'the window is symmetric, offsets grow with position, --min-coverage applies, and coverage is column 10',
  );
  t.same(await profile('--regions edge'), ['m -2 10 1 10'], "offsets do not shift at a contig's start");
  t.same(await profile('--regions middle --stranded opposite'), ['m 2 8 4 50'], '--stranded opposite works alone');
});

t.test('several samples and codes, and --genome-sizes', async (t) => {
  const { attempt } = workspace(t, {
    'x.bed': pileup('c 1 + 4 h:1 m:2', 'd 1 + 4 h:0 m:0'),
    'y.bed': pileup('c 2 + 4 m:4'),
    regions: tsv('c 1 2', 'd 1 2'),
    sizes: tsv('c 100'),
  });
  const { stdout, stderr } = await attempt('pileup-merge x.bed y.bed | site-localize --regions regions -r sizes');
  t.same(rowsOf(stdout), [
    'mod_code offset n_valid n_mod percent_modified sample',
    'h 0 4 1 25 x',
    'm 0 4 2 50 x',
    'm 1 4 4 100 y',
  ]);
  t.match(stderr, 'skipped 1 regions on contigs that --genome-sizes lacks');
});
