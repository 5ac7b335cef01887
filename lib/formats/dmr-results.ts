// Reads any table of tested sites or regions, however long, for drawing.
import { basename } from 'node:path';
import { Q_VALUE_COLUMN, RESULT_COLUMNS } from './dmr-table.js';
import { columnsFromHeader, columnsFromRow, type DmrColumns, isMissing } from './dmrs/columns.js';
import { readDelimited } from './text/delimited.js';
import { FieldCache } from './text/fields.js';
import type { LineReader } from './text/line-reader.js';

const MODALITY_COLUMNS = ['Chromosome', 'Start', 'End', 'num_contexts', ...RESULT_COLUMNS, Q_VALUE_COLUMN];

/** The rows of one code and contrast. */
export interface Family {
  readonly key: string;
  /** modality and modkit write a file for each family, and name neither the code nor the groups in it. */
  readonly contrast?: { readonly name: string; readonly groups: readonly [string, string] };
  readonly fileName: string;
}

/** Where each value is in a row, or -1. */
type Layout = Record<'sites' | 'coverage' | 'p' | 'q' | 'annotation' | 'label', number>;

/** Without a header, modality's layout is told from modkit's and modalysis's by its width and a count in column 4. */
function columnsOfRow(row: LineReader): DmrColumns {
  const isModality = row.count >= MODALITY_COLUMNS.length && row.smallInteger(3) >= 0 && row.toNumber(5) <= 1;
  return isModality ? columnsFromHeader(MODALITY_COLUMNS, row.place) : columnsFromRow(row.texts(), row.place);
}

export class DmrResults {
  readonly fields: Layout;
  private readonly keyCaches: FieldCache<string>[];
  private readonly families = new Map<string, Family>();
  private readonly recent: { words: string[]; family?: Family } = { words: [] };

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
    this.keyCaches = comparison.map(() => new FieldCache((text) => text));
  }

  /** Calls the function that `visitorFor` makes with each row. */
  static async read(path: string, visitorFor: (results: DmrResults) => (row: LineReader) => void): Promise<void> {
    const { file, headerLine, width, columns, blocks } = await readDelimited([path]);
    const visitorOf = (layout: DmrColumns) => visitorFor(new DmrResults(file, layout));
    let visit = headerLine === undefined ? undefined : visitorOf(columnsFromHeader(columns, { file }));
    for await (const lines of blocks) {
      while (lines.next()) {
        if (lines.isComment) continue;
        lines.expectFields(width, headerLine === undefined ? 'the first' : 'the header');
        (visit ??= visitorOf(columnsOfRow(lines)))(lines);
      }
    }
  }

  familyOf(row: LineReader): Family {
    const { recent, keyCaches } = this;
    const keyFields = this.columns.comparison;
    for (let index = 0; index < keyFields.length; index++) {
      const word = keyCaches[index].get(row, keyFields[index]);
      if (word !== recent.words[index]) recent.family = undefined;
      recent.words[index] = word;
    }
    return (recent.family ??= this.familyNamed(recent.words));
  }

  /** The second group less the first, or NaN. */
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

  private familyNamed(words: readonly string[]): Family {
    const key = words.length > 0 ? words.join('\t') : this.file;
    const contrast = words.length > 0 ? { name: words[0], groups: [words[1], words[2]] as const } : undefined;
    const family = this.families.get(key) ?? { key, contrast, fileName: basename(this.file) };
    this.families.set(key, family);
    return family;
  }
}

const fractionIn = (row: LineReader, field: number): number => numberIn(row, field, -1, 1);

function numberIn(row: LineReader, field: number, least: number, most: number): number {
  if (field < 0) return NaN;
  const value = row.toNumber(field);
  if (Number.isNaN(value) ? isMissing(row.text(field)) : value >= least && value <= most) return value;
  return row.failField(
    field,
    `a number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}, or NA`,
  );
}
