// dmr-find as dmr-statistics(7) states it, with every sum taken afresh and every stretch tried.
import { naiveModerated, regress, sum } from '../testing/naive-moderated.js';

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

function chainsOf(sites, design, maxGap) {
  const chains = [];
  for (const site of sites) {
    if (new Set(design.filter((_, i) => site.pairs[i][1] > 0).map((x) => x.at(-1))).size < 2) continue;
    const last = chains.at(-1)?.at(-1);
    if (last?.chrom !== site.chrom || site.start - (last.start + 1) > maxGap) chains.push([]);
    chains.at(-1).push({ ...site, damped: site.pairs.map(([y, n]) => [y / (1 + n / 50), n / (1 + n / 50)]) });
  }
  return chains;
}

const levelOf = (pairs) => sum(pairs.map(([y]) => y)) / sum(pairs.map(([, n]) => n));

function windowCounts(sites) {
  const level = levelOf(sites.flatMap(({ damped }) => damped));
  return sites[0].damped.map((_, i) => {
    const total = sum(sites.map(({ damped }) => damped[i][1]));
    const excess = sum(sites.map(({ damped }) => damped[i][0] - damped[i][1] * levelOf(damped)));
    return [Math.min(total, Math.max(0, excess + total * level)), total];
  });
}

function fitFractions(pairs, design) {
  const covered = [...pairs.keys()].filter((i) => pairs[i][1] > 0);
  const [x, n] = [covered.map((i) => design[i]), covered.map((i) => pairs[i][1])];
  return regress(
    x,
    n,
    covered.map((i) => pairs[i][0] / pairs[i][1]),
  );
}

function grow(seed, chain, taken, design, minDifference) {
  const fits = chain.map(({ damped }) => fitFractions(damped, design));
  const sign = Math.sign(seed.statistic);
  const total = (from, to, term) =>
    sum(fits.slice(from, to).map((fit) => fit.precision * term(sign * fit.coefficient)));
  let { first, end } = seed;
  for (let round = 0; round < 4; round++) {
    const edge = Math.max((0.4 * total(first, end, (d) => d)) / total(first, end, () => 1), minDifference);
    const reach = Math.max(8, end - first);
    let [low, high] = [first, end];
    while (low > 0 && first - low < reach && !taken.has(low - 1)) low--;
    while (high < chain.length && high - end < reach && !taken.has(high)) high++;
    let best = -Infinity;
    for (const to of range(Math.max(low, seed.first) + 1, high + 1)) {
      for (const from of range(low, Math.min(to, seed.end)).reverse()) {
        const score = total(from, to, (d) => d - edge);
        if (score > best) [best, first, end] = [score, from, to];
      }
    }
  }
  return { first, end, seed };
}

/** `sites` are `{ chrom, start, pairs }`. Their model must have full rank wherever they are usable. */
export function naiveRegions(sites, design, { isTrait, minDifference = 0.05, minSites = 3, maxGap = 5000, maxP }) {
  const chains = chainsOf(sites, design, maxGap);
  const differenceOf = (pairs) =>
    isTrait
      ? fitFractions(pairs, design).coefficient
      : levelOf(pairs.filter((_, i) => design[i].at(-1))) - levelOf(pairs.filter((_, i) => !design[i].at(-1)));
  const windows = [6, 12, 24, 48, 96, 192, 384].flatMap((size) => {
    const ofSize = chains.flatMap((chain) =>
      [...chain.keys()]
        .filter((first) => first % (size / 2) === 0 && chain.length - first > size / 2)
        .map((first) => ({ chain, size, first, end: Math.min(chain.length, first + size) })),
    );
    const table = ofSize.map(({ chain, first, end }) => windowCounts(chain.slice(first, end)));
    const { results } = naiveModerated(table, design, isTrait ? { cells: design.map(() => 0) } : {});
    return ofSize.map((window, row) => {
      const [statistic, p] = results[row];
      return { ...window, statistic, p, difference: differenceOf(table[row]) };
    });
  });
  const seeds = windows.filter(({ p, difference }) => p <= maxP && Math.abs(difference) >= minDifference);
  seeds.sort((a, b) => a.p - b.p || b.size - a.size || a.first - b.first);

  const regions = chains.flatMap((chain) => {
    const taken = new Set();
    const grown = [];
    for (const seed of seeds.filter((seed) => seed.chain === chain)) {
      if (range(seed.first, seed.end).some((site) => taken.has(site))) continue;
      const region = grow(seed, chain, taken, design, minDifference);
      if (region.end - region.first < minSites) continue;
      for (const site of range(region.first, region.end)) taken.add(site);
      grown.push(region);
    }
    const joined = [];
    for (const region of grown.sort((a, b) => a.first - b.first)) {
      const last = joined.at(-1);
      if (last?.end !== region.first || last.seed.statistic * region.seed.statistic < 0) joined.push(region);
      else
        Object.assign(last, { end: region.end, seed: seeds.find((seed) => [last.seed, region.seed].includes(seed)) });
    }
    return joined;
  });

  const ranked = regions.map(({ seed }) => seed.p).sort((a, b) => a - b);
  return regions.map(({ first, end, seed: { chain, statistic, p, ...seed } }) => ({
    chrom: chain[0].chrom,
    start: chain[first].start,
    end: chain[end - 1].start + 1,
    sites: end - first,
    mean_coverage:
      sum(chain.slice(first, end).flatMap(({ pairs }) => pairs.map(([, n]) => n))) / (end - first) / design.length,
    test_statistic: statistic,
    dmr_pvalue: p,
    dmr_qvalue: Math.min(1, ...ranked.map((other, j) => (other < p ? 1 : (other * windows.length) / (j + 1)))),
    seed_start: chain[seed.first].start,
    seed_end: chain[seed.end - 1].start + 1,
  }));
}
