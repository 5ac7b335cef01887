// One pass over any table whose first three columns are a window.
import { type Delimited, findColumn } from '../../formats/any-table/delimited.js';
import { isMissing } from '../../formats/dmr/columns.js';
import { GROUP_COLUMNS } from '../../formats/dmr/dmr-test.js';
import { firstBaseUnder, NO_BASE_ZERO } from '../../formats/popgen/one-based.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { InputError, listSome, UsageError } from '../../io/errors.js';
import { NumberSpool } from '../../io/number-spool.js';
import { type Reporter, silentReporter, skipOutOf } from '../../io/reporter.js';
import { noRowsIn } from '../../table/clip.js';
import { type Region, spanOn } from '../../table/region.js';
import { wordingOf } from '../dmr/wording.js';
import { ContigExtents, type GenomeAxis } from '../genome-axis.js';
import { minusLog10, modificationLabel } from '../parts.js';

const MOST_SERIES = 300;
const DRAWN_BY_DEFAULT = {
  pi: 'π',
  dxy: 'dxy',
  fst: 'Fst',
  heterozygosity: 'Heterozygosity',
  tajima_d: "Tajima's D",
  pbs: 'PBS',
  mod_difference: 'Difference',
};
const MEASURES = new Map(
  Object.entries({
    ...DRAWN_BY_DEFAULT,
    watterson_theta: "Watterson's θ",
    pbs_normed: 'PBS, normalised',
    variant_sites: 'Variant sites',
  }),
);
/** The columns of p-values and q-values that ours and other programs write. The group is the letter. */
const SIGNIFICANCE = /(?:^|_)([pq])[_.-]?val(?:ue)?$/i;
const SERIES_COLUMNS = ['name', 'sample', 'population', 'population1', 'population2', 'population3', ...GROUP_COLUMNS];
/** What stands before a column's value in the label of a panel, where that is not a comma. */
const JOINTS = new Map(Object.entries({ population2: ' vs ', population3: ' and ' }));

export interface WindowOptions {
  readonly column?: readonly string[] | undefined;
  readonly by?: readonly string[] | undefined;
  readonly region?: Region | undefined;
}

/** What one panel draws: one column of values, from the rows that agree in the columns of `--by`. */
export interface Series {
  readonly label: string;
  readonly measure: string;
  /** The title of its axis. */
  readonly title: string;
  /** Whether the values are p-values or q-values, which are drawn as −log10. */
  readonly isSignificance: boolean;
  /** How many windows have a value. */
  count: number;
}

export interface Windows {
  readonly series: readonly Series[];
  readonly axis: GenomeAxis;
  /** A record for each value: the index of its series, that of its contig, its start, its end and the value. */
  readonly records: NumberSpool;
}

function valueFields(table: Delimited, wanted: readonly string[] | undefined): number[] {
  const { columns, width } = table;
  if (wanted) return wanted.map((name) => findColumn(table, name));
  const known = columns.findIndex((name) => Object.hasOwn(DRAWN_BY_DEFAULT, name));
  const fractions = [...columns.keys()].filter((field) => columns[field].endsWith('_frac'));
  if (known >= 0 || fractions.length > 0) return known >= 0 ? [known] : fractions;
  if (columns.includes('minor_count')) throw new UsageError('the table is a spectrum; draw it with plot-sfs');
  if (width === 4) return [3];
  const choices =
    columns.length > 0 ? `one of ${listSome(columns.slice(3), 20)}` : 'a number, as the table has no header';
  throw new UsageError(`the table has no column that is drawn by default; give --column with ${choices}`);
}

function seriesFields(table: Delimited, wanted: readonly string[] | undefined): number[] {
  if (wanted) return wanted.map((name) => findColumn(table, name));
  // Only in a site table is `name` a code. Elsewhere it names the row.
  const isOurs = table.columns[4] === 'sites';
  return SERIES_COLUMNS.slice(isOurs ? 0 : 1).flatMap((name) =>
    table.columns.includes(name) ? [table.columns.indexOf(name)] : [],
  );
}

export async function collectWindows(table: Delimited, options: WindowOptions, report: Reporter): Promise<Windows> {
  if (table.width < 4)
    throw new InputError('needs the columns chrom, start and end, and a value', { file: table.file });
  const [values, keys] = [valueFields(table, options.column), seriesFields(table, options.by)];
  // Counting from 1 hardly moves a window's middle, so it is not worth a message.
  const firstBase = firstBaseUnder(table.headerLine, table.file, silentReporter);
  const nameOf = (field: number): string => table.columns.at(field) ?? `column ${field + 1}`;
  const windows = { series: new Array<Series>(), records: new NumberSpool(5) };
  const firstSeries = new Map<string, number>();
  const keyCaches = keys.map(() => new FieldCache((text) => text));
  const contigs = new ContigExtents();
  const chroms = new FieldCache((name) => name);

  let missing = 0;

  function addSeries(key: string): number {
    const words = key
      .split('\t')
      .slice(1)
      .map((word, index) =>
        keys[index] === 3 && nameOf(3) === 'name' && word !== '.' ? modificationLabel(word) : word,
      );
    const [group1, group2] = GROUP_COLUMNS.map((column) => keys.findIndex((field) => nameOf(field) === column));
    const wording = Math.min(group1, group2) < 0 ? undefined : wordingOf([words[group1], words[group2]], table.columns);
    if (wording) [words[group1], words[group2]] = [wording.contrast, ''];
    const label = words.reduce((text, word, index) => {
      const joint = JOINTS.get(nameOf(keys[index])) ?? ', ';
      return word === '' || word === '.' ? text : text === '' ? word : text + joint + word;
    }, '');
    const first = windows.series.length;
    firstSeries.set(key, first);
    for (const name of values.map(nameOf)) {
      const sample = name.endsWith('_frac') ? name.slice(0, -'_frac'.length) : '';
      const letter = SIGNIFICANCE.exec(name)?.[1].toLowerCase();
      const measure = letter ? `−log₁₀ ${letter}` : sample === '' ? (MEASURES.get(name) ?? name) : 'Fraction modified';
      const title = wording && name === 'mod_difference' ? `${measure} (${wording.difference})` : measure;
      windows.series.push({
        label: [sample, label].filter(Boolean).join(', '),
        measure,
        title,
        isSignificance: Boolean(letter),
        count: 0,
      });
    }
    if (windows.series.length <= MOST_SERIES) return first;
    throw new InputError(`more than ${MOST_SERIES} panels are too many to draw; select rows, or give --by or --column`);
  }

  function addRow(row: LineReader): void {
    const [name, start, end] = [chroms.get(row, 0), row.position(1) - firstBase, row.position(2)];
    if (start < 0) row.fail(NO_BASE_ZERO);
    if (end < start) row.fail(`the window ends at ${end}, before its start at ${start}; column 3 must be its end`);
    const span = options.region && spanOn(options.region, name);
    if (options.region && (!span || end <= span.start || start >= span.end)) return;
    const contig = contigs.add(name, start, end);
    let key = '';
    for (let index = 0; index < keys.length; index++) key += `\t${keyCaches[index].get(row, keys[index])}`;
    let id = firstSeries.get(key) ?? addSeries(key);
    for (const field of values) {
      const value = row.toNumber(field);
      if (!Number.isNaN(value)) {
        const series = windows.series[id];
        if (series.isSignificance && (value < 0 || value > 1)) row.failField(field, 'a number from 0 to 1');
        series.count++;
        windows.records
          .push(id)
          .push(contig)
          .push(start)
          .push(end)
          .push(series.isSignificance ? minusLog10(value) : value);
      } else if (isMissing(row.text(field)) || /^[-+]?inf/i.test(row.text(field))) missing++;
      else row.failField(field, 'a number');
      id++;
    }
  }

  for await (const rows of table.blocks) while (rows.nextRow()) addRow(rows.row);
  const drawn = windows.series.reduce((sum, { count }) => sum + count, 0);
  const loss = { of: 'values', what: 'windows with no finite value', remedy: 'wider windows have fewer gaps' };
  skipOutOf(report, loss, missing, missing + drawn);
  const axis = contigs.axis();
  if (options.region && axis.contigs.length === 0) report.warn(noRowsIn(table.file, options.region));
  return { ...windows, axis };
}
