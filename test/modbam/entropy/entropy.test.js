// Holds modbam-entropy to a naive reference, which works from the calls that the reads were built from.
import t from 'tap';
import { fastaText, likeliest, randomReads } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

const THRESHOLD = 0.6;
const UNKNOWN = undefined;
const { genome, reads, sam } = randomReads('entropy', {
  count: 800,
  models: ['C+hm?', 'C+m?', 'C+m. A+a.', 'C+hm.', 'C+hm? G-hm?', 'A+a?', ''],
});
const { rows } = workspace(t, { 'a.sam': sam, 'a.fa': fastaText(genome) });

/** The reads whose calls on C are all on one strand, each with its passing states by reference position. */
const simplexReads = reads.flatMap(({ chrom, start, columns, calls }) => {
  const onC = calls.filter(({ base }) => base === 'C');
  if (new Set(onC.map(({ referenceStrand }) => referenceStrand)).size !== 1) return [];
  const states = new Map();
  for (const [position, offset] of columns) {
    const call = onC.find((each) => each.offset === offset);
    if (call && likeliest(call)[1] >= THRESHOLD) states.set(position, likeliest(call)[0]);
  }
  return { chrom, start, end: Math.max(...columns.keys()) + 1, strand: onC[0].referenceStrand, states };
});

/** Every run of CpGs. `span` reaches from its first site to the end of its last CpG. */
function windowsOf({ positions, isCombined }) {
  return Object.entries(genome).flatMap(([chrom, bases]) => {
    const cpgs = Array.from(bases.matchAll(/CG/g), ({ index }) => index);
    return cpgs.slice(positions - 1).flatMap((last, first) => {
      const run = cpgs.slice(first, first + positions);
      const [plus, minus] = [run, run.map((position) => position + 1)];
      const window = (strand, sites) => {
        const all = Object.values(sites).flat();
        const [low, high] = [Math.min(...all), Math.max(...all)];
        return { chrom, strand, sites, low, high, span: last + 2 - low };
      };
      return isCombined
        ? [window('+', { '+': plus, '-': minus })]
        : [window('+', { '+': plus }), window('-', { '-': minus })];
    });
  });
}

/** Lists every pattern of the states seen, and shares each read equally among those that it agrees with. */
function entropyOf(patterns) {
  const possible = patterns[0].reduce(
    (starts, _, site) => {
      const seen = [...new Set(patterns.map((pattern) => pattern[site]))].filter((state) => state !== UNKNOWN);
      return starts.flatMap((start) => seen.map((state) => [...start, state]));
    },
    [[]],
  );
  const shares = new Map();
  for (const pattern of patterns) {
    const agreeing = possible.filter((full) => pattern.every((state, site) => [UNKNOWN, full[site]].includes(state)));
    for (const full of agreeing) shares.set(full, (shares.get(full) ?? 0) + 1 / agreeing.length / patterns.length);
  }
  return [...shares.values()].reduce((sum, share) => sum - share * Math.log2(share), 0) / patterns[0].length;
}

/** The windows that have enough calls, whatever their span. */
function naiveEntropies(settings) {
  const { positions, minCoverage, maxUnknown } = settings;
  return windowsOf(settings).flatMap((window) => {
    const { chrom, sites, low, high } = window;
    const patterns = simplexReads
      // `end` is one past the read, so a read may stop just before the last position, which is then unknown.
      .filter((read) => read.chrom === chrom && read.strand in sites && read.start <= low && read.end >= high)
      .map(({ strand, states }) => sites[strand].map((position) => states.get(position)))
      .filter((pattern) => pattern.filter((state) => state === UNKNOWN).length <= maxUnknown);
    for (let site = 0; site < positions; site++)
      if (patterns.filter((pattern) => pattern[site] !== UNKNOWN).length < minCoverage) return [];
    return { ...window, entropy: entropyOf(patterns), count: patterns.length };
  });
}

for (const [flags, settings] of Object.entries({
  '--cpg -w 16': { isCombined: true, size: 16, positions: 4, minCoverage: 3, maxUnknown: 2 },
  '--motif CG 0 -n 3 -w 10 --min-coverage 5': { size: 10, positions: 3, minCoverage: 5, maxUnknown: 1 },
  '--motif CG 0 -n 2 -w 7 --max-filtered-positions 0': { size: 7, positions: 2, minCoverage: 3, maxUnknown: 0 },
})) {
  t.test(`entropy with ${flags}`, async (t) => {
    const covered = naiveEntropies(settings);
    for (const span of [settings.size, settings.size + 1])
      t.ok(
        covered.some((window) => window.span === span),
        `the reads cover a window of ${span} bases`,
      );
    const expected = covered.filter(({ span }) => span <= settings.size);
    const lines = await rows(`modbam-entropy --ref a.fa --filter-threshold ${THRESHOLD} ${flags} a.sam`);
    const found = lines.map((line) => line.split(' '));
    t.same(
      found.map((cells) => cells.toSpliced(3, 1).join(' ')),
      expected.map(({ chrom, low, high, strand, count }) => [chrom, low, high + 1, strand, count].join(' ')),
    );
    t.same(
      found.filter((cells, index) => !(Math.abs(cells[3] - expected[index]?.entropy) < 1e-6)),
      [],
      'no entropy differs by more than single precision explains',
    );
  });
}
