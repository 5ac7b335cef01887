import { dirname, resolve } from 'node:path';
import { InputError, listSome, type Place, quote } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { identityOf } from '../../io/write/input-guard.js';
import { looseName } from './cells.js';
import { readSheet, type Sheet } from './sheet.js';

/** The columns that may hold the ids, in order of preference. nf-core's sheets have `sample`. */
export const ID_COLUMNS = ['sample_id', 'sample_ids', 'sample'];
const FILE_COLUMN = 'file';
/** A sample may have a row for each of its files, as it has for each lane in nf-core's sheets. */
const NAMES_FILES = /^(file|fastq_\d)$/;

export interface SampleSheet {
  /** The sheet, cut down to one row for each sample. */
  readonly sheet: Sheet;
  /** The id in each row of `sheet`. */
  readonly ids: readonly string[];
  /** The sheet with all its rows. */
  readonly asWritten: Sheet;
}

export async function readSampleSheet(path: string, report: Reporter): Promise<SampleSheet> {
  const asWritten = await readSheet(path, ID_COLUMNS, report);
  const sheet = oneRowEach(asWritten);
  const ids = sheet.values(...ID_COLUMNS);
  checkDistinct(ids, (row) => sheet.placeOf(row));
  return { sheet, ids, asWritten };
}

/** Leaves out each row that differs from an earlier one in its files, and in nothing else. */
function oneRowEach(sheet: Sheet): Sheet {
  const isFile = sheet.columns.map((name) => NAMES_FILES.test(looseName(name)));
  const filesByRest = new Map<string, string[]>();
  const rows = sheet.rows.filter(({ cells }) => {
    const [rest, files] = [false, true].map((wanted) =>
      isFile.flatMap((is, column) => (is === wanted ? [cells.at(column) ?? ''] : [])).join('\t'),
    );
    const earlier = filesByRest.get(rest) ?? [];
    filesByRest.set(rest, [...earlier, files]);
    return earlier.length === 0 || earlier.includes(files);
  });
  return sheet.withRows(rows);
}

export function checkDistinct(samples: readonly string[], placeOf: (row: number) => Place): void {
  const seen = new Set<string>();
  samples.forEach((sample, row) => {
    if (seen.has(sample)) throw new InputError(`sample ${quote(sample)} is listed twice; remove one row`, placeOf(row));
    seen.add(sample);
  });
}

/** The paths in the column `file`, each with its sample. Undefined if the sheet has no such column. */
export function filesOf({ asWritten: sheet }: SampleSheet): { paths: string[]; names: string[] } | undefined {
  if (sheet.find(FILE_COLUMN) === undefined) return undefined;
  const paths = sheet.values(FILE_COLUMN).map((path, row) => {
    // People write a path from the sheet's folder, or from the one that they work in.
    const found = [resolve(dirname(sheet.file), path), path].filter((place) => statOf(place));
    if (found.length === 0)
      throw new InputError(`there is no file ${quote(path)}, here or beside the sheet`, sheet.placeOf(row));
    if (new Set(found.map(identityOf)).size > 1)
      throw new InputError(
        `there is a ${quote(path)} both here and beside the sheet; give its whole path`,
        sheet.placeOf(row),
      );
    // A lone dash would mean stdin.
    return path === '-' ? found[0] : found[found.length - 1];
  });
  return { paths, names: sheet.values(...ID_COLUMNS) };
}

export interface Matches {
  /** For each row of the sheet, the name that its sample has in the table. */
  readonly matched: readonly string[];
  /** The table's other samples. */
  readonly unlisted: readonly string[];
}

/**
 * Finds each id's sample: the one of that name, or else the only one whose name starts with it at a word boundary, since
 * pipelines add to a sample's name. A name that starts with several ids belongs to the longest.
 */
export function matchSamples({ sheet, ids }: SampleSheet, names: readonly string[], report: Reporter): Matches {
  const [listed, exact] = [new Set(ids), new Set(names)];
  const starting = new Map<string, string[]>();
  for (const name of names.filter((name) => !listed.has(name))) {
    const id = wordPrefixes(name).findLast((prefix) => listed.has(prefix));
    if (id !== undefined) starting.set(id, [...(starting.get(id) ?? []), name]);
  }
  const matched = ids.map((id, row) => {
    const found = exact.has(id) ? [id] : (starting.get(id) ?? []);
    if (found.length === 1) return found[0];
    const problem =
      found.length > 1
        ? `could be any of ${listSome(found)}; write more of its name, or give pileup-merge --names`
        : `is not in the table, which has ${listSome(names)}; ${adviceOn(id, names)}`;
    throw new InputError(`sample ${quote(id)} ${problem}`, sheet.placeOf(row));
  });
  const pairs = ids.flatMap((id, row) => (id === matched[row] ? [] : [`${id} is ${matched[row]}`]));
  if (pairs.length > 0) report.note(`${sheet.file}: matched by the start of their names, ${listSome(pairs, 200)}`);
  const taken = new Set(matched);
  return { matched, unlisted: names.filter((name) => !taken.has(name)) };
}

/** `A1` and `A1_R1`, of `A1_R1.sorted`. */
function wordPrefixes(name: string): string[] {
  return [...name.matchAll(/[^\p{L}\p{N}\p{M}]/gu)].map(({ index }) => name.slice(0, index));
}

function adviceOn(id: string, samples: readonly string[]): string {
  if (samples.some((sample) => /^0\d+$/.test(sample) && Number(sample) === Number(id)))
    return 'a spreadsheet drops the leading zeros of a number, so format the column as text';
  const twin = samples.some((sample) => sample.normalize() === id)
    ? 'the table encodes its accents another way, so '
    : '';
  return `${twin}correct the sheet, or give pileup-merge --names`;
}
