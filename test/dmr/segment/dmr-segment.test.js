import t from 'tap';
import { codeKey, CodeCounts } from '#lib/dmr/score/code-counts.js';
import { readScoredSites } from '#lib/dmr/segment/scored-sites.js';
import { Segmenter } from '#lib/dmr/segment/segmenter.js';
import { InputError } from '#lib/io/errors.js';
import { silentReporter } from '#lib/io/reporter.js';
import { Random } from '../../../examples/simulate/random.js';
import { damagedCopies } from '../../support/damage.js';
import { cut, pileup } from '../../support/pileups.js';
import { rowsOf, tsv, workspace } from '../../support/shell.js';

const DEFAULTS = { dmrPrior: 0.1, diffStay: 0.9, decayDistance: 500, significanceFactor: 0.01, maxGapSize: 5000 };

async function segmentsOf(sites, settings) {
  let text = '';
  const sink = { write: async (bytes) => (text += bytes), close: async () => undefined };
  const segmenter = new Segmenter(sink, { ...DEFAULTS, ...settings });
  const calls = Object.assign(new CodeCounts(), { total: 2 });
  calls.count(codeKey('m'), 1);
  await segmenter.run(async () => {
    for (const { chrom = 'c', position, score } of sites) segmenter.add(chrom, position, score, calls, calls);
  }, silentReporter);
  return rowsOf(text);
}

/** The textbook algorithm, which keeps the whole of the best path to each state. */
function viterbi(sites, { dmrPrior: prior, diffStay, decayDistance, significanceFactor: factor, logDecay }) {
  let paths = [1 - prior, prior].map((chance) => ({ weight: Math.log(chance), states: [] }));
  sites.forEach(({ position, score }, index) => {
    const gap =
      index === 0 ? decayDistance : Math.min(Math.max(1, position - sites[index - 1].position), decayDistance);
    const decay = logDecay
      ? gap === 1
        ? 0
        : Math.log(gap / 2) / Math.log(decayDistance / 2)
      : (gap - 2) / (decayDistance - 2);
    const toDifferent = [prior, diffStay - (diffStay - prior) * decay];
    const q = Math.exp(-Math.max(score, 0)) || 1e-5;
    const k = Math.log(factor / (1 - factor));
    paths = [0.3 * (Math.log(q) - k), -0.1 * (Math.log(1 - q + 1e-5) - k)].map((emission, state) => {
      const weights = paths.map(
        ({ weight }, from) => weight + Math.log(state ? toDifferent[from] : 1 - toDifferent[from]),
      );
      const from = Number(weights[1] > weights[0]);
      return { weight: weights[from] + emission, states: [...paths[from].states, state ? 'different' : 'same'] };
    });
  });
  return paths[Number(paths[1].weight >= paths[0].weight)].states;
}

t.test('the states are those of the full Viterbi algorithm', async (t) => {
  const random = new Random('viterbi');
  for (const settings of [
    {},
    { logDecay: true },
    { dmrPrior: 0.02, diffStay: 0.97, decayDistance: 50, significanceFactor: 0.1 },
  ]) {
    let position = 0;
    const sites = Array.from({ length: 1500 }, () => ({
      position: (position += random.pick([0, 1, 2, 9, 40, 200, 900])),
      score: random.chance(0.01) ? 900 : 16 * random.uniform() - 2,
    }));
    const segments = cut(await segmentsOf(sites, settings), 4, 6).map((row) => row.split(' '));
    t.ok(segments.length > 50);
    t.ok(
      segments.every(([state], index) => state !== segments[index + 1]?.[0]),
      'states alternate',
    );
    t.same(
      segments.flatMap(([state, count]) => Array(Number(count)).fill(state)),
      viterbi(sites, { ...DEFAULTS, ...settings }),
    );
  }
});

t.test("modkit's faults", async (t) => {
  const sites = [
    { position: 1, score: 0 },
    { position: 900, score: 0 },
    { position: 1800, score: 90 },
    { chrom: 'd', position: 5, score: 0 },
  ];
  t.same(
    cut(await segmentsOf(sites), 1, 2, 3, 4, 6),
    ['c 1 901 same 2', 'c 1800 1801 different 1', 'd 5 6 same 1'],
    'the last site keeps its place and its state, and so does a lone one',
  );
  const spaced = [0, 99, 199, 298].map((position) => ({ position, score: 0 }));
  t.same(cut(await segmentsOf(spaced, { maxGapSize: 100 }), 2, 3), ['0 100', '199 299'], 'every gap is tested');
});

t.test('a planted block, through a pipe in any layout or with --segment', async (t) => {
  const sites = (mod) =>
    pileup(...Array.from({ length: 12 }, (_, site) => `c ${10 * site} + 20 21839:1 m:${mod(site)}`));
  const { run } = workspace(t, { a: sites(() => 1), b: sites((site) => (site >= 4 && site < 8 ? 17 : 1)) });
  const piped = await run('dmr-score -a a -b b --segment direct | dmr-segment');
  t.same(cut(rowsOf(piped), 2, 3, 4, 6, 7, 8, 10, 11, 12), [
    '0 31 same 4 m:4,21839:4 m:4,21839:4 m:5.00,21839:5.00 0.1 0.1',
    '40 71 different 4 m:4,21839:4 m:68,21839:4 m:85.00,21839:5.00 0.1 0.9',
    '80 111 same 4 m:4,21839:4 m:4,21839:4 m:5.00,21839:5.00 0.1 0.1',
  ]);
  t.equal(await run('cat direct'), piped);
  t.equal(await run('dmr-score -a a -b b --header --cohen-h | dmr-segment'), piped);
});

const siteRow = (position) =>
  `c ${position} ${position + 1} . 1.5 + h:1,m:2 10 h:0,m:9 10 h:10.00,m:20.00 h:0.00,m:90.00 0.3 0.9 0.01 -0.6`;

t.test('refusals', async (t) => {
  const { refuses } = workspace(t, {
    regions: tsv(siteRow(1).split(' ').slice(0, 14)),
    unsorted: tsv(siteRow(5), siteRow(1)),
    twice: tsv(siteRow(5), siteRow(5)),
  });
  await refuses('dmr-segment regions', /regions:1: is not a table of single sites/);
  await refuses('dmr-segment unsorted', /unsorted:2: rows are not sorted/);
  await refuses('dmr-segment twice', /twice:2: c:5 is listed twice/);
  await refuses('dmr-segment twice --diff-stay 0.1', /greater than --dmr-prior/, 2);
});

t.test('damaged input gives an InputError, or a site for every line', async (t) => {
  const { write, path } = workspace(t);
  const faults = [];
  for (const text of damagedCopies(tsv(siteRow(1), siteRow(20), siteRow(300)), 400)) {
    write('sites', text);
    let count = 0;
    const listener = {
      add: (...[, , score, a, b]) => (count += Number.isFinite(score + a.fraction + b.fraction)),
      flush: async () => undefined,
    };
    const error = await readScoredSites([path('sites')], listener, silentReporter).catch((thrown) => thrown);
    if (error ? !(error instanceof InputError) : count !== rowsOf(text).length || !text.endsWith('\n'))
      faults.push(text);
  }
  t.same(faults, []);
});
