// Old sample names and their new ones: typed inline, or in a CSV or JSON file.
import { pipeline, Readable } from 'node:stream';
import { errorMessage, InputError, quote, UsageError } from '../../io/errors.js';
import { displayName, statOf, STDIN } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { readSheet } from './sheet.js';
import { sideTextLines } from './side-text.js';

export type Renaming = readonly [current: string, wanted: string];

const [CURRENT, NEW] = ['current_id', 'new_id'];
const isJsonName = (path: string): boolean => /\.json(\.gz)?$/i.test(path);

/** A name that is left empty stays as it is. `samples` settles which colon of `a:b:c` parts the names. */
export async function readRenamings(
  mapping: string,
  samples: readonly string[],
  report: Reporter,
): Promise<Renaming[]> {
  const isFile = mapping === STDIN || statOf(mapping) !== undefined || !mapping.includes(':');
  if (!isFile) return mapping.split(',').map((pair) => inlinePair(pair.trim(), samples));
  const pairs = isJsonName(mapping) ? await jsonPairs(mapping, report) : await sheetPairs(mapping, report);
  // The template guards a name that a spreadsheet would take for a formula.
  const unguarded = (name: string): string => (/^'[=+@-]/.test(name) && !samples.includes(name) ? name.slice(1) : name);
  return pairs.map(([current, wanted]) => [unguarded(current), unguarded(wanted.trim() || current)]);
}

function inlinePair(pair: string, samples: readonly string[]): Renaming {
  const colons = [...pair.matchAll(/:/g)].map(({ index }) => index);
  const colon = colons.findLast((at) => samples.includes(pair.slice(0, at).trim())) ?? colons.at(0);
  if (colon === undefined || colon === pair.length - 1)
    throw new UsageError(`--mapping has ${quote(pair)}; write each pair as OLD:NEW`);
  return [pair.slice(0, colon).trim(), pair.slice(colon + 1).trim()];
}

async function sheetPairs(path: string, report: Reporter): Promise<Renaming[]> {
  const sheet = await readSheet(path, [CURRENT], report);
  const column = sheet.find(NEW);
  if (column === undefined)
    throw new InputError(`has no column ${NEW}; start from --generate-template`, sheet.placeOf());
  return sheet.values(CURRENT).map((current, row) => [current, sheet.rows[row].cells.at(column) ?? '']);
}

/** `{"old": "new"}`, or a list of objects with `current_id` and `new_id`. */
async function jsonPairs(path: string, report: Reporter): Promise<Renaming[]> {
  const place = { file: displayName(path) };
  const objects: Renaming[][] = [];
  let isOneObject: boolean | undefined;
  let key: string | undefined;
  // Tokens are read in place of values, so that a repeated key shows.
  for await (const { name, value } of jsonTokens(path, report)) {
    isOneObject ??= name === 'startObject';
    if (key !== undefined) {
      if (name !== 'stringValue') throw new InputError(`the value of ${quote(key)} is not a name in quotes`, place);
      objects.at(-1)?.push([key, String(value)]);
    }
    if (name === 'startObject') objects.push([]);
    key = name === 'keyValue' ? String(value) : undefined;
  }
  if (isOneObject) return objects[0];
  const pairs = objects.map((members) => [CURRENT, NEW].map((key) => new Map(members).get(key)));
  if (pairs.length === 0 || pairs.flat().includes(undefined)) {
    throw new InputError(`must be {"OLD": "NEW"}, or a list of objects with ${CURRENT} and ${NEW}`, place);
  }
  return pairs.map(([current = '', wanted = '']) => [current, wanted]);
}

async function* jsonTokens(path: string, report: Reporter): AsyncGenerator<{ name: string; value?: unknown }> {
  const { default: parser } = await import('stream-json');
  const tokens = parser({ streamValues: false });
  // A failure of either stream reaches the loop over the tokens.
  pipeline(Readable.from(sideTextLines(path, report)), tokens, () => undefined);
  try {
    yield* tokens;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = `is not valid JSON (${errorMessage(error)}); start from --generate-template`;
    throw new InputError(problem, { file: displayName(path) });
  }
}

/** Lists each sample with its own name as the new one. */
export async function renamingTemplate(samples: readonly string[], path: string): Promise<string> {
  if (isJsonName(path))
    return `${JSON.stringify(
      samples.map((sample) => ({ [CURRENT]: sample, [NEW]: sample })),
      undefined,
      2,
    )}\n`;
  const { stringify } = await import('csv-stringify/sync');
  return stringify([[CURRENT, NEW], ...samples.map((sample) => [sample, sample])], { escape_formulas: true });
}
