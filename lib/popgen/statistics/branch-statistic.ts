// The population branch statistic: how far one population has moved from two others, by Hudson's Fst.
import type { FromTotals } from '../../formats/popgen/ratio-table.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Header } from '../../table/header.js';
import { PAIR_SEPARATOR } from '../diversity/columns.js';
import { type Line, pairSplitter, ratioOf, type Report, requiredTerms } from './terms.js';

/** An Fst of 1 would be a branch without end. */
const HIGHEST_FST = 0.99999;

/** Without `chosen`, each population of every three is the first in turn. */
export function branchReport(header: Header, chosen?: readonly string[]): Report {
  const terms = requiredTerms(header, 'fst');
  const names = [...new Set([...terms.keys()].flatMap(pairSplitter(header)))];
  if (names.length < 3) throw new InputError(`PBS needs three populations, and the table has ${listSome(names)}`);
  const unknown = chosen?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`--populations names ${quote(unknown)}, and the table has ${listSome(names)}`);

  function distance(first: string, second: string): { pair: string; length: FromTotals } {
    const pair = [first + PAIR_SEPARATOR + second, second + PAIR_SEPARATOR + first].find((name) => terms.has(name));
    if (pair === undefined) throw new InputError(`the table has no Fst columns for ${first} and ${second}`);
    const fst = ratioOf(terms.get(pair) ?? []);
    return { pair, length: (totals) => 0 - Math.log1p(-Math.max(0, Math.min(HIGHEST_FST, fst(totals)))) };
  }

  function lineOf([a, b, c]: readonly string[]): Line {
    const distances = [distance(a, b), distance(a, c), distance(b, c)];
    const [ab, ac, bc] = distances.map(({ length }) => length);
    const pbs: FromTotals = (totals) => (ab(totals) + ac(totals) - bc(totals)) / 2;
    const normed: FromTotals = (totals) => pbs(totals) / (1 + (ab(totals) + ac(totals) + bc(totals)) / 2);
    return { cells: [a, b, c, { statistic: pbs }, { statistic: normed }], restsOn: distances.map(({ pair }) => pair) };
  }

  return {
    columns: ['population1', 'population2', 'population3', 'pbs', 'pbs_normed'],
    lines: (chosen ? [chosen] : [...triplesOf(names)]).map(lineOf),
  };
}

function* triplesOf(names: readonly string[]): Generator<string[]> {
  for (const [i, a] of names.entries())
    for (const [j, b] of names.slice(i + 1).entries())
      for (const c of names.slice(i + j + 2)) yield* [[a, b, c], [b, a, c], [c, a, b]]; // prettier-ignore
}
