// clam's two ways to list samples.
import { quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Population } from '../popgen/meta.js';
import { readBareRows } from './bare-rows.js';
import { warnOfTwins } from './labels.js';
import { checkDistinct } from './sample-sheet.js';
import { readSheet } from './sheet.js';

const NAME_COLUMNS = ['sample_name', 'sample_id'];
/** What a header may call a column of samples, and one of populations. */
export const SAMPLE_TITLE = /^(samples?|ind|individuals?|id)([ _]?(name|id))?$/i;
const POPULATION_TITLE = /^(pop|populations?|group)([ _]?(name|id))?$/i;

export interface SampleList {
  readonly file: string;
  readonly samples: readonly string[];
  /** The populations in order of first appearance. Undefined if the file gives none. */
  readonly populations?: readonly Population[];
  /** Each sample's depth file, if the file has that column. */
  readonly paths?: () => string[];
}

function grouped(samples: readonly string[], names: readonly string[], file: string, report: Reporter): Population[] {
  const members = new Map(names.map((name): [string, string[]] => [name, []]));
  samples.forEach((sample, row) => members.get(names[row])?.push(sample));
  warnOfTwins(names, `among the populations of ${file}`, report);
  return [...members].map(([name, listed]) => ({ name, samples: listed }));
}

/** A sample and its population on each line. */
export async function readPopulationFile(path: string, report: Reporter): Promise<SampleList> {
  const file = displayName(path);
  const names = [SAMPLE_TITLE, POPULATION_TITLE];
  const rows = await readBareRows(path, { holds: 'a sample and a population', names }, report);
  const [samples, populations] = [0, 1].map((column) => rows.map(({ cells }) => cells[column]));
  checkDistinct(samples, (row) => ({ file, line: rows[row].line }));
  return { file, samples, populations: grouped(samples, populations, file, report) };
}

/** A header, with `sample_name` and perhaps `population` and `file_path`. */
export async function readSamplesFile(path: string, report: Reporter): Promise<SampleList> {
  const sheet = await readSheet(path, NAME_COLUMNS, report);
  const { file } = sheet;
  const isFilled = (name: string): boolean => {
    const column = sheet.find(name);
    return column !== undefined && sheet.rows.some(({ cells }) => cells.at(column));
  };
  const samples = sheet.values(...NAME_COLUMNS);
  checkDistinct(samples, (row) => sheet.placeOf(row));
  const others = sheet.columns.filter((title) => POPULATION_TITLE.test(title) && isFilled(title));
  if (!isFilled('population') && (others.length > 0 || !isFilled('file_path'))) {
    const advice =
      others.length > 0 ? `rename the column ${quote(others[0])} to population` : 'add a column population';
    report.warn(`${file}: gives no populations; to compare some, ${advice}`);
  }
  return {
    file,
    samples,
    populations: isFilled('population') ? grouped(samples, sheet.values('population'), file, report) : undefined,
    paths: isFilled('file_path') ? () => sheet.values('file_path') : undefined,
  };
}
