import t from 'tap';
import { ContextSet, sizeOf } from '#lib/motif/context-set.js';
import { noContexts } from '#lib/motif/contexts.js';
import { logOdds, remainingPool, wholePool } from '#lib/motif/enrichment.js';
import { covers, FREE, merge, motifOf, patternOf, relate } from '#lib/motif/pattern.js';
import { Refiner } from '#lib/motif/refiner.js';
import { searchMotifs } from '#lib/motif/search.js';
import { exhaustiveSeeds, kmerSeeds } from '#lib/motif/seeds.js';
import { Random } from '../../examples/simulate/random.js';

const FLANKS = { before: 4, after: 4 };
/** The modified base is the one in lower case. */
const parse = (text) => patternOf({ sequence: text.toUpperCase(), offset: text.indexOf('a') }, FLANKS);
function print(pattern) {
  const { sequence, offset } = motifOf(pattern, 'A', FLANKS);
  return `${sequence.slice(0, offset)}a${sequence.slice(offset + 1)}`;
}
const matches = (pattern, context) => context.every((base, place) => pattern[place] & (1 << base));

function simulate(motifs, { count = 40_000, noise = 0.01 } = {}) {
  const random = new Random(motifs.join());
  const patterns = motifs.map(parse);
  const contexts = noContexts('a', 'A', FLANKS);
  const lists = { high: [], low: [] };
  for (let site = 0; site < count; site++) {
    const context = Uint8Array.from({ length: 9 }, () => random.integer(0, 3)).with(4, 0);
    const level = patterns.some((pattern) => matches(pattern, context)) !== random.chance(noise) ? 'high' : 'low';
    contexts[level].add(context);
    lists[level].push(context);
  }
  return { contexts, ...lists };
}

t.test('a set of contexts counts as a plain loop does, at every edge of a word or page', async (t) => {
  const random = new Random('sets');
  for (const size of [0, 1, 31, 32, 33, 8192, 8193, 17_000]) {
    const list = Array.from({ length: size }, () => Uint8Array.from({ length: 4 }, () => random.integer(0, 3)));
    const set = new ContextSet(4);
    for (const context of list) set.add(context);
    const pattern = Uint8Array.of(random.integer(1, 15), FREE, random.integer(1, 15), random.integer(1, 15));
    const matching = list.filter((context) => matches(pattern, context));
    const subset = set.select(pattern);
    t.same([set.count(pattern), sizeOf(subset)], [matching.length, matching.length]);
    const bases = [0, 1, 2, 3].map((base) => matching.filter((context) => context[1] === base).length);
    t.same(set.baseCounts(1, subset), bases);
    t.ok(
      set.baseCounts(1, subset, 16).every((count, base) => count <= bases[base]),
      'folding gives a lower bound',
    );
    const kmers = new Map();
    for (const [, first, , second] of matching) kmers.set(4 * first + second, (kmers.get(4 * first + second) ?? 0) + 1);
    t.same(set.kmerCounts([1, 3], subset), kmers);
  }
});

t.test('log odds', async (t) => {
  t.equal(
    logOdds(800_000, 10_000_000, { high: 1_000_000, low: 50_000_000 }),
    4,
    "products past 2^32 do not overflow, as modkit's do",
  );
  const totals = { high: 10, low: 10 };
  t.same([logOdds(0, 0, totals), logOdds(5, 0, totals), logOdds(0, 5, totals)], [0, Infinity, -Infinity]);
});

t.test('covering, merging and status', async (t) => {
  t.same(
    [
      ['GaWC', 'GaT'],
      ['GaT', 'GaTC'],
      ['GaT', 'a'],
      ['a', 'GaT'],
      ['a', 'a'],
    ].map(([x, y]) => covers(parse(x), parse(y))),
    [true, false, true, false, true],
  );
  t.same(merge(['GaTC', 'CaG', 'GaWC', 'GaAC', 'CaG'].map(parse)).map(print), ['CaG', 'GaWC']);
  const relations = ['GaTC', 'GaWC', 'GaT', 'GaTG', 'CaGG'].map((y) => relate(parse('GaTC'), parse(y)));
  t.same(
    relations.map(({ relation }) => relation),
    ['Equal', 'Subset', 'Superset', 'Disjoint', 'Disjoint'],
  );
  t.same(
    relations.toSorted((a, b) => a.rank - b.rank),
    relations,
  );
});

t.test('refining extends, widens and contracts', async (t) => {
  const { contexts } = simulate(['GaWC']);
  const refiner = new Refiner(contexts, { minSites: 50, minFracMod: 0.85, minLogOdds: 1.5 });
  for (const seed of ['Ga', 'GaTC', 'TNGaTCA'])
    t.equal(print(refiner.refine(parse(seed), wholePool(contexts))), 'GaWC', seed);
});

t.test('a k-mer stays with the group that it joined last, as in modkit', async (t) => {
  const contexts = noContexts('a', 'A', FLANKS);
  const add = (level, kmer) =>
    contexts[level].add(Uint8Array.from(`AA${kmer.slice(0, 2)}A${kmer.slice(2)}AA`, (base) => 'ACGT'.indexOf(base)));
  const kmers = [...'ACGT'].flatMap((first) => [...'ACGT'].map((third) => `${first}G${third}T`));
  for (const kmer of [...kmers, 'AGTC', 'GGTC']) for (const level of ['high', 'low']) add(level, kmer);
  for (let site = 0; site < 100; site++) add('low', 'CCCC');
  t.same(kmerSeeds(contexts, wholePool(contexts), { before: 2, after: 2 }, 1.5).map(print), ['GaNY', 'GaNY']);
});

t.test('the exhaustive stage has exactly the seeds that a plain count gives', async (t) => {
  const { contexts, ...lists } = simulate(['GaTC', 'TNNNaNNNG'], { count: 12_000 });
  const found = parse('GaTC');
  const [high, low] = [lists.high, lists.low].map((list) => list.filter((context) => !matches(found, context)));
  const places = [0, 1, 2, 3, 5, 6, 7, 8];
  const wanted = [];
  for (const [first, second, third] of places.flatMap((a) => places.flatMap((b) => places.map((c) => [a, b, c])))) {
    if (first >= second || second >= third) continue;
    const [highs, lows] = [high, low].map((list) => {
      const counts = Array(64).fill(0);
      for (const context of list) counts[16 * context[first] + 4 * context[second] + context[third]]++;
      return counts;
    });
    highs.forEach((h, key) => {
      if (h === 0 || Math.log2((h * (low.length - lows[key])) / (lows[key] * (high.length - h))) < 2) return;
      wanted.push(
        print(
          parse('a')
            .with(first, 1 << (key >> 4))
            .with(second, 1 << ((key >> 2) & 3))
            .with(third, 1 << (key & 3)),
        ),
      );
    });
  }
  t.ok(wanted.length > 20);
  t.same(
    [...exhaustiveSeeds(contexts, remainingPool(contexts, [found]), 3, 2)].map(({ pattern }) => print(pattern)).sort(),
    wanted.sort(),
  );
});

t.test('each stage finds what the earlier ones cannot', async (t) => {
  // The first is within the seeds' reach, the second is the strongest of the rest, and the last two mask each other.
  const { contexts } = simulate(['GaTC', 'TNNNaNNNG', 'CCNNaNNCC', 'CGNNaNNGC'], { count: 120_000, noise: 0.002 });
  const stages = [];
  const report = { info: (message) => stages.push(message.split(': ')[1].split(', ').sort()) };
  const options = { minSites: 400, minFracMod: 0.85, minLogOdds: 1.5, seedFlanks: { before: 2, after: 2 }, report };
  const search = (bounds) =>
    searchMotifs(contexts, {
      ...options,
      exhaustiveSeedLen: 3,
      exhaustiveSeedMinLogOdds: 2.5,
      searchBatchSize: 1,
      ...bounds,
    })
      .map(print)
      .sort();
  const all = ['CCNNaNNCC', 'CGNNaNNGC', 'GaTC', 'TNNNaNNNG'];
  t.same(search({}), all);
  t.same(stages.slice(0, 2), [['GATC'], ['GATC', 'TNNNANNNG']]);

  const oneSeed = { searchTopPct: 0, minExhaustiveSeeds: 1 };
  t.equal(search(oneSeed).length, 3, 'one seed leads to one motif');
  t.same(search({ ...oneSeed, narrowSearch: true }), all, 'the next round leads to the other');
  t.equal(search({ ...oneSeed, narrowSearch: true, maxNarrowIters: 1 }).length, 3);
  t.equal(search({ ...oneSeed, searchTopPct: 100, maxExhaustiveSeeds: 1 }).length, 3);
  const warnings = [];
  report.warn = (message) => warnings.push(message);
  t.equal(search({ searchTimeout: 0, minExhaustiveSeeds: 20 }).length, 3, 'one batch is always refined');
  t.match(warnings, [/ran out of time/]);
});
