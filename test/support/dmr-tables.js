// Rows of DMR tables, written out column by column as their tools' manuals give them.
import { siteTable } from './shell.js';

const COHEN = ['-0.51', '0.12', '0.93'];
const TAILS = {
  14: () => [],
  18: ({ effect }) => [effect, ...COHEN],
  16: ({ p, effect }) => [p, effect],
  19: (row) => [...TAILS[16](row), ...COHEN],
  20: (row) => [...TAILS[16](row), 0.9, 0.01, row.pctA, row.pctB],
  23: (row) => [...TAILS[20](row), ...COHEN],
  22: (row) => [...TAILS[20](row), '0.3,0.2', '-0.1,0.1'],
  25: (row) => [...TAILS[22](row), ...COHEN],
};
export const MODKIT_WIDTHS = Object.keys(TAILS).map(Number);

/** By default, it just meets each of modalysis's limits. */
export function modkitRow(width, start, changes = {}) {
  const row = { score: 5, a: 5, b: 5, p: 0.05, effect: -0.25, pctA: 50, pctB: 50, strand: '+', ...changes };
  const counts = ['m:1', row.a, 'm:2', row.b, 'm:20.00', 'm:40.00', 0.5 + row.effect, 0.5];
  return ['c', start, start + 1, '.', row.score, row.strand, ...counts, ...TAILS[width](row)];
}

/** Each row is `start end code group_1 group_2 mod_difference p q`, of 10 sites. */
export function testedTable(...rows) {
  const columns = 'group_1 group_2 mean_coverage mod_difference dmr_pvalue dmr_qvalue';
  const lines = rows.map((row) => {
    const [start, end, code, first, second, ...results] = row.split(' ');
    return ['c', start, end, code, 10, '.', first, second, 30, ...results];
  });
  return siteTable({ rows: 'regions', columns }, ...lines);
}
