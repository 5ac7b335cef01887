// Small studies for the tests of dmr-test and dmr-find.
import { siteTable, workspace } from './shell.js';

export const isNear = (value, expected, tolerance = 1e-7) =>
  Math.abs(value - expected) <= tolerance * Math.abs(expected) + 1e-12 * (Math.abs(expected) > 1e-8 || expected === 0);

/** `sheet` has the lines of a sample sheet after the ids; `rows` are those of a table, with the counts as pairs. */
export function studyFiles([columns, ...sheet], kind, rows) {
  const ids = sheet.map((_, index) => `00${index}`);
  return {
    's.csv': `sample_ids,${columns}\n${sheet.map((line, index) => `${ids[index]},${line}\n`).join('')}`,
    't.tsv': siteTable(
      { rows: kind, columns: ids.map((id) => `${id}:mod ${id}:valid`).join(' ') },
      ...rows.map((row) => row.flat(2)),
    ),
  };
}

/** A study of regions for dmr-test. `table` has rows of `[mod, valid]` pairs. */
export function study(t, sheet, table, question = '-c group') {
  const rows = table.map((pairs, row) => ['c', row * 10, row * 10 + 10, 'm', 2, '.', pairs]);
  const space = workspace(t, studyFiles(sheet, 'regions', rows));
  const command = (flags = '') => `dmr-test -s s.csv ${question} ${flags} t.tsv`;
  const results = async (flags) =>
    (await space.rows(command(flags))).map((line) => line.split(' ').slice(13).map(Number));
  return { ...space, command, results };
}

/** The rows of a table of ours as objects, with numbers where the cells hold them. */
export function recordsOf(text) {
  const [header, ...rows] = text
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('##'))
    .map((line) => line.replace(/^#/, '').split('\t'));
  const valueOf = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return rows.map((row) => Object.fromEntries(row.map((cell, field) => [header[field], valueOf(cell)])));
}

/** The fields of `expected` that a record does not match. */
export function departures(record, expected, tolerance) {
  return Object.entries(expected)
    .filter(([key, value]) =>
      typeof value === 'number' ? !isNear(record[key], value, tolerance) : record[key] !== value,
    )
    .map(([key, value]) => `${key} is ${record[key]}, not ${value}`);
}
