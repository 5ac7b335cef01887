// Writes the report of modbam-validate: contingency tables and accuracy, before and after a threshold.
import { formatF32, formatF64 } from '../../formats/text/numbers.js';
import { InputError } from '../../io/errors.js';
import { BASES, CANONICAL, chebiFirst, codeName } from '../calls/codes.js';
import { addTo } from '../maps.js';
import { byRank, type Histogram, pooled, quantile, totalOf } from '../sample/histogram.js';
import { type Contingency, DELETED, mismatchOf, NOT_CALLED, type Outcome } from './compare.js';

type Row = ReadonlyMap<Outcome, Histogram>;

const { fround } = Math;
const rowTotal = (row: Row): number => totalOf(pooled(row.values()));
const allCells = (table: Contingency): Histogram => pooled([...table.values()].flatMap((row) => [...row.values()]));

/** Unless the threshold is given, it is a quantile of the confidences of the balanced calls. */
export function describeAccuracy(
  full: Contingency,
  base: number,
  filter: { threshold?: number; share: number },
): string {
  const calls = new Map(
    [...full].map(([truth, row]) => [truth, new Map([...row].filter(([outcome]) => outcome >= 0))]),
  );
  const raw = balanced(calls);
  const total = totalOf(allCells(raw));
  if (total === 0)
    throw new InputError(
      `a true state has no call on ${BASES[base]} at any of its sites; check the BED's positions and strands`,
    );
  const threshold = fround(filter.threshold ?? quantile(allCells(raw), filter.share) - 1 / 512);
  const filtered = mapCells(raw, (cell) => new Map([...cell].filter(([confidence]) => confidence > threshold)));
  const lines = {
    full_contingency_table: formatTable(full, base),
    raw_accuracy: accuracyOf(raw),
    raw_contingency_table: formatTable(raw, base),
    filter_threshold: formatF32(threshold),
    percent_of_mod_called_removed: formatF64(100 * (1 - totalOf(allCells(filtered)) / total)),
    filtered_accuracy: accuracyOf(filtered),
    filtered_contingency_table: formatTable(filtered, base),
  };
  return Object.entries(lines)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
}

function mapCells(table: Contingency, change: (cell: Histogram, total: number) => Histogram): Contingency {
  return new Map(
    [...table].map(([truth, row]) => [
      truth,
      new Map([...row].map(([outcome, cell]) => [outcome, change(cell, rowTotal(row))])),
    ]),
  );
}

/** Thins each true state's calls, evenly by confidence, to the number that the rarest state has. */
export function balanced(table: Contingency): Contingency {
  const least = Math.min(...[...table.values()].map(rowTotal));
  return mapCells(table, (cell, total) => {
    if (total === least) return cell;
    const count = totalOf(cell);
    const kept = count - Math.round(fround(fround(fround(count) / fround(total)) * fround(total - least)));
    const valueAt = byRank(cell);
    const thinned: Histogram = new Map();
    for (let pick = 1; pick <= kept; pick++) addTo(thinned, valueAt(Math.round((pick * (count - 1)) / (kept + 1))));
    return thinned;
  });
}

function accuracyOf(table: Contingency): string {
  const correct = [...table].reduce((sum, [truth, row]) => sum + totalOf(row.get(truth)), 0);
  return formatF32(fround(100 * fround(correct)) / fround(totalOf(allCells(table))));
}

function formatTable(table: Contingency, base: number): string {
  const group = (outcome: Outcome): number => (outcome === CANONICAL ? 0 : outcome > 0 ? 1 : 2);
  const inOrder = (outcomes: Iterable<Outcome>): Outcome[] =>
    [...new Set(outcomes)].sort((a, b) => group(a) - group(b) || (a < 0 ? b - a : chebiFirst(a, b)));
  const label = (outcome: Outcome): string => {
    if (outcome < 0)
      return outcome === NOT_CALLED ? 'No Call' : outcome === DELETED ? 'Deletion' : BASES[mismatchOf(0) - outcome];
    return outcome === CANONICAL ? BASES[base] : codeName(outcome).replace(/[ACGT]/, '*');
  };
  const columns = inOrder([...table].flatMap(([truth, row]) => [truth, ...row.keys()]));
  const rows = inOrder(table.keys()).map((truth) => [
    label(truth),
    ...columns.map((outcome) => totalOf(table.get(truth)?.get(outcome))),
  ]);
  return JSON.stringify([['ground_truth_label', ...columns.map(label)], ...rows]);
}
