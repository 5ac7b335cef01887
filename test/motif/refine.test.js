// The input has every context of an A and of a C equally often, so each count follows from the motif's letters.
import t from 'tap';
import { pileup } from '../support/pileups.js';
import { rowsOf, workspace } from '../support/shell.js';

const PLANTED = [
  { code: 'a', base: 'A', motif: /^GATC/ },
  { code: 'm', base: 'C', motif: /^CC[AT]GG/ },
];
// Of 10 calls, how many are modified at each of a context's ten sites: 10 is high, 4 is mid and 0 is low.
const IN_MOTIF = [10, 10, 10, 10, 10, 10, 10, 10, 4, 0];
const ELSEWHERE = [10, 0, 0, 0, 0, 0, 0, 0, 0, 0];

const kmers = (length) =>
  length === 0 ? [''] : kmers(length - 1).flatMap((kmer) => [...'ACGT'].map((base) => kmer + base));
const sites = PLANTED.flatMap(({ code, base, motif }) =>
  kmers(4).flatMap((flanks) => {
    const context = flanks[0] + base + flanks.slice(1);
    return (motif.test(context) ? IN_MOTIF : ELSEWHERE).map((modified) => ({ context, call: `${code}:${modified}` }));
  }),
);
const { attempt } = workspace(t, {
  'g.fa': `>c\n${sites.map(({ context }) => context).join('')}\n`,
  'calls.bed': pileup(...sites.map(({ call }, index) => `c ${5 * index + 1} + 10 ${call}`)),
});

async function refine(motifs, flags) {
  const known = motifs.map((motif) => `--known-motif ${motif}`).join(' ');
  const { stdout, stderr, exitCode } = await attempt(
    `motif-refine calls.bed -r g.fa --context-size 1 3 ${known} ${flags}`,
  );
  if (exitCode !== 0) throw new Error(stderr);
  const [header, ...rows] = rowsOf(stdout);
  return { header, rows, stderr };
}

/** The row of a planted motif that matches so many of the 256 contexts. */
function plantedRow(motif, contexts) {
  const [high, low, others] = [8 * contexts, contexts, 256 - contexts];
  const logOdds = Math.log2(high / low / (others / (9 * others)));
  return [motif, (high / (high + low)).toFixed(5), high, low, contexts, logOdds.toFixed(5)].join(' ');
}
const rounded = (row) => row.replace(/\d+\.\d+/g, (real) => Number(real).toFixed(5));

const PLANTED_ROWS = [plantedRow('a GATC 1', 4), plantedRow('m CCWGG 1', 2)];
const ANY_MOTIF = '--min-refine-sites 1 --min-refine-frac-mod 0 --min-sites 1';

t.test('a motif that is too short is extended, and one that is too narrow is widened', async (t) => {
  const { header, rows } = await refine(['AT 0 a', 'CCAGG 1 m'], ANY_MOTIF);
  t.equal(header, 'mod_code motif offset frac_mod high_count low_count mid_count log_odds');
  t.same(rows.map(rounded), PLANTED_ROWS);
});

t.test('a motif that is too wide is contracted, and two that become the same give one row', async (t) => {
  const { rows } = await refine(['GATM 1 a', 'CCAGG 1 m', 'CCTGG 1 m'], ANY_MOTIF);
  t.same(rows.map(rounded), PLANTED_ROWS);
});

// AT matches 64 contexts, of which 4 are GATC.
const [AT_HIGH, AT_LOW] = [4 * 8 + 60, 4 + 60 * 9];

t.test('a motif with too few sites to extend is written as it is', async (t) => {
  const { rows } = await refine(['AT 0 a'], `--min-refine-frac-mod 0 --min-sites ${AT_HIGH + 1}`);
  t.equal(rows.length, 1);
  t.match(rounded(rows[0]), `a AT 0 ${(AT_HIGH / (AT_HIGH + AT_LOW)).toFixed(5)} ${AT_HIGH} ${AT_LOW} 4 `);
});

t.test('motifs that are seldom modified or rare are left out, each with its reason', async (t) => {
  const { rows, stderr } = await refine(['AT 0 a', 'CCAGG 1 m'], '');
  t.same(rows, []);
  t.match(stderr, `[a]T is left out: its ${AT_HIGH} high and ${AT_LOW} low sites do not meet --min-refine-frac-mod`);
  t.match(stderr, 'C[m]AGG is left out: its 8 high and 1 low sites do not meet --min-refine-sites');
});
