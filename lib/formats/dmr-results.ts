// Reads the results of dmr-test and bh-adjust, or of modality's dmr call, for drawing.
import { basename } from 'node:path';
import { InputError, listSome } from '../io/errors.js';
import { GROUP_COLUMNS, P_VALUE_COLUMN, Q_VALUE_COLUMN, RESULT_COLUMNS } from './dmr-table.js';
import { readDelimited } from './text/delimited.js';
import { FieldCache } from './text/fields.js';
import type { LineReader } from './text/line-reader.js';

const MODALITY_COLUMNS = ['Chromosome', 'Start', 'End', 'num_contexts', ...RESULT_COLUMNS, Q_VALUE_COLUMN];
const MISSING = /^(NA|NaN|\.|)$/i;

/** The rows of one code and contrast. */
export interface Family {
  readonly key: string;
  /** modality writes a file for each family, and names neither the code nor the groups in it. */
  readonly contrast?: { readonly name: string; readonly groups: readonly [string, string] };
  readonly fileName: string;
}

/** Where each value is in a row, or -1. */
type Layout = Record<'sites' | 'coverage' | 'difference' | 'p' | 'q' | 'annotation' | 'label', number>;

export class DmrResults {
  private readonly keyCaches: FieldCache<string>[];
  private readonly families = new Map<string, Family>();
  private readonly recent: { words: string[]; family?: Family } = { words: [] };

  private constructor(
    readonly file: string,
    readonly fields: Layout,
    private readonly keyFields: readonly number[],
  ) {
    this.keyCaches = keyFields.map(() => new FieldCache((text) => text));
  }

  /** Calls the function that `visitorFor` makes with each row. A file with no header must be in modality's layout. */
  static async read(path: string, visitorFor: (results: DmrResults) => (row: LineReader) => void): Promise<void> {
    const table = await readDelimited([path]);
    const { file, headerLine, width } = table;
    const columns = headerLine === undefined && width >= MODALITY_COLUMNS.length ? MODALITY_COLUMNS : table.columns;
    const find = (...names: string[]): number => Math.max(...names.map((name) => columns.indexOf(name)));
    const fields = {
      sites: find('sites', 'num_contexts'),
      coverage: find('mean_coverage'),
      difference: find('mod_difference'),
      p: find(P_VALUE_COLUMN),
      q: find(Q_VALUE_COLUMN),
      annotation: find('Annotation', 'annotation'),
      label: find('Name', 'region_name'),
    };
    if (fields.p < 0 || fields.difference < 0) {
      const problem = `has no columns mod_difference and ${P_VALUE_COLUMN}, only ${listSome(columns)}`;
      throw new InputError(`${problem}; give the output of dmr-test and bh-adjust`, { file });
    }
    const keyFields = ['name', ...GROUP_COLUMNS].map((name) => find(name));
    const visit = visitorFor(new DmrResults(file, fields, keyFields.includes(-1) ? [] : keyFields));
    for await (const lines of table.blocks) {
      while (lines.next()) {
        if (lines.isComment) continue;
        lines.expectFields(width, headerLine === undefined ? 'the first' : 'the header');
        // Ours has a code there, so this stops one of ours that has lost its header from being misread.
        if (headerLine === undefined && Number.isNaN(lines.toNumber(3) + lines.toNumber(1)))
          lines.fail("has no header, and is not in modality's layout; keep the header line");
        visit(lines);
      }
    }
  }

  familyOf(row: LineReader): Family {
    const { recent, keyFields, keyCaches } = this;
    for (let index = 0; index < keyFields.length; index++) {
      const word = keyCaches[index].get(row, keyFields[index]);
      if (word !== recent.words[index]) recent.family = undefined;
      recent.words[index] = word;
    }
    return (recent.family ??= this.familyNamed(recent.words));
  }

  /** From -1 to 1, or NaN. */
  difference(row: LineReader): number {
    return numberIn(row, this.fields.difference, -1, 1);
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

function numberIn(row: LineReader, field: number, least: number, most: number): number {
  if (field < 0) return NaN;
  const value = row.toNumber(field);
  if (Number.isNaN(value) ? MISSING.test(row.text(field)) : value >= least && value <= most) return value;
  return row.failField(
    field,
    `a number ${most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`}, or NA`,
  );
}
