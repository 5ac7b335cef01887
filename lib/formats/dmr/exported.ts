// modality and export-dmr write a file for each comparison, and name neither its code nor its groups inside.
import { basename } from 'node:path';
import { fileSize } from '../../io/read/raw-input.js';
import { silentReporter } from '../../io/reporter.js';
import { parseCode } from '../../table/codes.js';
import { readSideText } from '../side-files/side-text.js';

/** The rows of one code and contrast. */
export interface Comparison {
  readonly name: string;
  /** The reference group comes first. */
  readonly groups: readonly [string, string];
}

export const SUMMARY_ENDING = '.summary.txt';

// A group's own underscore would leave it unclear where the two names part.
const FILE_NAMES = [
  /^dmr_(?<first>[^_]+)_(?<second>[^_]+)_(?:num_)?(?<code>mc|hmc|modc)(?:_window_\d+bp|_bedfile)?\./,
  /^DMR_num_(?<code>mc|hmc|modc)_(?<first>[^_]+)_(?<second>[^_.]+)\.bed/,
];

/** What the summary beside a file of results says, or else its name. */
export async function comparisonOfFile(path: string): Promise<Comparison | undefined> {
  const summary = path.replace(/\.bed(\.gz)?$/, SUMMARY_ENDING);
  const hasSummary = summary !== path && Boolean(fileSize(summary));
  const lines = hasSummary ? (await readSideText(summary, silentReporter)).split(/\r?\n/) : [];
  const stated = ['modification', 'group_1', 'group_2'].map((key) =>
    lines.find((line) => line.startsWith(`${key}\t`))?.slice(key.length + 1),
  );
  const named = FILE_NAMES.map((pattern) => pattern.exec(basename(path))?.groups).find(Boolean);
  const [code = named?.code, first = named?.first, second = named?.second] = stated;
  return code && first && second ? { name: code.replace(/^[^,]*/, parseCode), groups: [first, second] } : undefined;
}
