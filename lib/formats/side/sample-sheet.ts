import { InputError, listSome, type Place, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Header, requireSamples } from '../../table/header.js';
import { readSheet, type Sheet } from './sheet.js';

const ID_COLUMNS = ['sample_id', 'sample_ids'];

export interface SampleSheet {
  readonly sheet: Sheet;
  /** One for each row of the sheet. */
  readonly ids: readonly string[];
}

export async function readSampleSheet(path: string, report: Reporter): Promise<SampleSheet> {
  const sheet = await readSheet(path, ID_COLUMNS, report);
  const ids = sheet.values(...ID_COLUMNS);
  checkDistinct(ids, (row) => sheet.placeOf(row));
  return { sheet, ids };
}

export function checkDistinct(samples: readonly string[], placeOf: (row: number) => Place): void {
  const seen = new Set<string>();
  samples.forEach((sample, row) => {
    if (seen.has(sample)) throw new InputError(`sample ${quote(sample)} is listed twice; remove one row`, placeOf(row));
    seen.add(sample);
  });
}

/** Fails unless the table has every sample of the sheet. Returns the table's other samples. */
export function matchSamples(samples: SampleSheet, header: Header): string[] {
  return matchSampleNames(samples, requireSamples(header));
}

export function matchSampleNames({ sheet, ids }: SampleSheet, names: readonly string[]): string[] {
  const samples = new Set(names);
  const row = ids.findIndex((id) => !samples.has(id));
  if (row >= 0) {
    const problem = `sample ${quote(ids[row])} is not in the table, which has ${listSome(samples)}`;
    throw new InputError(`${problem}; ${adviceOn(ids[row], [...samples])}`, sheet.placeOf(row));
  }
  for (const id of ids) samples.delete(id);
  return [...samples];
}

function adviceOn(id: string, samples: readonly string[]): string {
  if (samples.some((sample) => /^0\d+$/.test(sample) && Number(sample) === Number(id)))
    return 'a spreadsheet drops the leading zeros of a number, so format the column as text';
  const twin = samples.some((sample) => sample.normalize() === id)
    ? 'the table encodes its accents another way, so '
    : '';
  return `${twin}correct the sheet, or give pileup-merge --names`;
}
