// Reads any table of tested sites or regions, however long, for drawing.
import { basename } from 'node:path';
import type { Reporter } from '../../io/reporter.js';
import type { Meta } from '../../table/header.js';
import { readDelimited } from '../any-table/delimited.js';
import { parseMetaLines } from '../site-table/preamble.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { columnsOf, type DmrColumns, numberIn } from './columns.js';
import { type Comparison, comparisonOfFile } from './exported.js';
import { Families } from './families.js';
import { SEGMENT_STATES } from './modkit.js';

/** The rows of one code and contrast. */
export interface Family {
  readonly key: string;
  /** A small number that tells it from the other families of its file. */
  readonly number: number;
  /** The value of the `name` column, where the table or its file's name gives one. */
  readonly name?: string | undefined;
  /** The reference comes first. Undefined where the table does not name them. */
  readonly groups?: Comparison['groups'] | undefined;
  readonly fileName: string;
  readonly columns: DmrColumns;
  /** The table's `##` lines. */
  readonly meta: readonly Meta[];
}

/** Where each value is in a row, or -1. */
type Layout = Record<'sites' | 'coverage' | 'p' | 'q' | 'score' | 'state' | 'level1' | 'level2' | 'annotation', number>;

export class DmrResults {
  readonly fields: Layout;
  private readonly isInteraction: boolean;
  private readonly families: Families;
  private readonly byNumber: (Family | undefined)[] = [];
  private readonly sameStates = new FieldCache((state) => state === SEGMENT_STATES[0]);

  private constructor(
    readonly file: string,
    readonly columns: DmrColumns,
    private readonly meta: readonly Meta[],
    private readonly ofFile: Partial<Comparison>,
  ) {
    const { names, measures, comparison } = columns;
    const find = (...wanted: string[]): number => wanted.map((name) => names.indexOf(name)).find((at) => at >= 0) ?? -1;
    const fractions = names.filter((name) => name.endsWith(FRACTION_ENDING));
    this.fields = {
      sites: find('total_sites', 'sites', 'num_contexts', 'num_sites'),
      coverage: measures.coverage ?? -1,
      p: measures.pValue ?? -1,
      q: measures.qValue ?? -1,
      score: measures.score ?? -1,
      state: names.includes('num_sites') ? find('name') : -1,
      level1: find('mean_mod_group_1', ...fractions),
      level2: find('mean_mod_group_2', ...fractions.slice(1)),
      annotation: find('region_class', 'Annotation', 'annotation'),
    };
    this.isInteraction = names.some((name) => name.startsWith('mod_difference_in_'));
    this.families = new Families(comparison);
  }

  /** Calls the function that `visitorFor` makes with each row. Gives the table's `##` lines. */
  static async read(
    path: string,
    report: Reporter,
    visitorFor: (results: DmrResults) => (row: LineReader) => void,
  ): Promise<Meta[]> {
    const table = await readDelimited([path], report);
    const { file, headerLine, blocks } = table;
    const meta = parseMetaLines(table.preamble);
    // A table of nothing but comments has no columns to find.
    if (headerLine === undefined && !table.firstRow) return meta;
    const columns = columnsOf(table);
    const ofFile = (await comparisonOfFile(path)) ?? { groups: groupsInHeader(columns) };
    const visit = visitorFor(new DmrResults(file, columns, meta, ofFile));
    for await (const rows of blocks) while (rows.nextRow()) visit(rows.row);
    return meta;
  }

  familyOf(row: LineReader): Family {
    const number = this.families.of(row);
    return (this.byNumber[number] ??= { ...this.newFamily(row), number });
  }

  /** The second group minus the first, or NaN. */
  difference(row: LineReader): number {
    return 0 - this.columns.effect(this.isInteraction ? interactionIn : fractionIn, row);
  }

  pValue(row: LineReader): number {
    return numberIn(row, this.fields.p, 0, 1);
  }

  qValue(row: LineReader): number {
    return numberIn(row, this.fields.q, 0, 1);
  }

  score(row: LineReader): number {
    return numberIn(row, this.fields.score);
  }

  /** Whether the row is a segment in which dmr-segment found no difference. */
  isSame(row: LineReader): boolean {
    return this.fields.state >= 0 && this.sameStates.get(row, this.fields.state);
  }

  /** The fraction modified in each group. */
  levels(row: LineReader): [number, number] {
    return [numberIn(row, this.fields.level1), numberIn(row, this.fields.level2)];
  }

  sites(row: LineReader): number {
    return numberIn(row, this.fields.sites, 0, Infinity);
  }

  coverage(row: LineReader): number {
    return numberIn(row, this.fields.coverage, 0, Infinity);
  }

  private newFamily(row: LineReader): Omit<Family, 'number'> {
    const { columns, meta, file } = this;
    const words = columns.comparison.map((field) => row.text(field));
    const comparison = words.length > 0 ? { name: words[0], groups: [words[1], words[2]] as const } : this.ofFile;
    return { key: words.length > 0 ? words.join('\t') : file, ...comparison, fileName: basename(file), columns, meta };
  }
}

const FRACTION_ENDING = '_pct_modified';

/** `dmr-score --sample` puts the samples' names in place of a and b. */
function groupsInHeader({ names }: DmrColumns): Comparison['groups'] | undefined {
  const sides = names.flatMap((name) =>
    name.endsWith(FRACTION_ENDING) ? [name.slice(0, -FRACTION_ENDING.length)] : [],
  );
  return sides.length === 2 && sides.join() !== 'a,b' ? [sides[0], sides[1]] : undefined;
}

const fractionIn = (row: LineReader, field: number): number => numberIn(row, field, -1, 1);
/** An interaction is a difference of differences. */
const interactionIn = (row: LineReader, field: number): number => numberIn(row, field, -2, 2);
