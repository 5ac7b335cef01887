// Reads any table of tested sites or regions, however long, for drawing.
import { basename } from 'node:path';
import type { Reporter } from '../../io/reporter.js';
import { readDelimited } from '../any-table/delimited.js';
import type { LineReader } from '../text/line-reader.js';
import { areFoundRegions, columnsOf, type DmrColumns, numberIn } from './columns.js';
import { Families } from './families.js';

/** The rows of one code and contrast. */
export interface Family {
  readonly key: string;
  /** modality and modkit write a file for each family, and name neither the code nor the groups in it. */
  readonly contrast?: { readonly name: string; readonly groups: readonly [string, string] };
  readonly fileName: string;
  /** Whether the rows are dmr-find's, and so are only those that had a low p-value. */
  readonly areFound: boolean;
}

/** Where each value is in a row, or -1. */
type Layout = Record<'sites' | 'coverage' | 'p' | 'q' | 'annotation' | 'label', number>;

export class DmrResults {
  readonly fields: Layout;
  private readonly families: Families;
  private readonly byNumber: (Family | undefined)[] = [];

  private constructor(
    readonly file: string,
    private readonly columns: DmrColumns,
  ) {
    const { names, measures, comparison } = columns;
    const find = (...wanted: string[]): number => Math.max(...wanted.map((name) => names.indexOf(name)));
    this.fields = {
      sites: find('sites', 'num_contexts'),
      coverage: measures.coverage ?? -1,
      p: measures.pValue ?? -1,
      q: measures.qValue ?? -1,
      annotation: find('Annotation', 'annotation'),
      label: find('Name', 'region_name'),
    };
    this.families = new Families(comparison);
  }

  /** Calls the function that `visitorFor` makes with each row. */
  static async read(
    path: string,
    report: Reporter,
    visitorFor: (results: DmrResults) => (row: LineReader) => void,
  ): Promise<void> {
    const table = await readDelimited([path], report);
    const { file, headerLine, blocks } = table;
    // A table of nothing but comments has no columns to find.
    if (headerLine === undefined && !table.firstRow) return;
    const visit = visitorFor(new DmrResults(file, columnsOf(table)));
    for await (const rows of blocks) while (rows.nextRow()) visit(rows.row);
  }

  familyOf(row: LineReader): Family {
    return (this.byNumber[this.families.of(row)] ??= this.newFamily(row));
  }

  /** The second group minus the first, or NaN. */
  difference(row: LineReader): number {
    return 0 - this.columns.effect(fractionIn, row);
  }

  pValue(row: LineReader): number {
    return numberIn(row, this.fields.p, 0, 1);
  }

  qValue(row: LineReader): number {
    return numberIn(row, this.fields.q, 0, 1);
  }

  sites(row: LineReader): number {
    return numberIn(row, this.fields.sites, 0, Infinity);
  }

  coverage(row: LineReader): number {
    return numberIn(row, this.fields.coverage, 0, Infinity);
  }

  private newFamily(row: LineReader): Family {
    const words = this.columns.comparison.map((field) => row.text(field));
    const key = words.length > 0 ? words.join('\t') : this.file;
    const contrast = words.length > 0 ? { name: words[0], groups: [words[1], words[2]] as const } : undefined;
    return { key, contrast, fileName: basename(this.file), areFound: areFoundRegions(this.columns.names) };
  }
}

const fractionIn = (row: LineReader, field: number): number => numberIn(row, field, -1, 1);
