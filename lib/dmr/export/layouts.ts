// The columns and file names of modality's and call_dmr's results.
import { Q_VALUE_COLUMN, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import type { Comparison } from '../../formats/dmr/exported.js';
import { DEFAULT_WINDOW_SIZE } from '../../sites/window/intervals.js';
import { modalityName } from '../../table/codes.js';

interface Layout {
  /** Each column's title, and the column of dmr-test that fills it. One with none holds `.`. */
  readonly columns: readonly (readonly [title: string, source?: string])[];
  /** The words of a file's name. `intervals` is what `intervalsOf` gives. */
  nameParts(code: string, groups: readonly string[], intervals: readonly string[]): string[];
}

const PLACE = [['Chromosome', 'chrom'], ['Start', 'start'], ['End', 'end']] as const; // prettier-ignore
const [COVERAGE, ...OTHER_RESULTS] = RESULT_COLUMNS;
const RESULTS = [...OTHER_RESULTS, Q_VALUE_COLUMN].map((column) => [column, column] as const);

export const LAYOUT_NAMES = ['modality', 'call-dmr'] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  modality: {
    columns: [...PLACE, ['num_contexts', 'sites'], [COVERAGE, COVERAGE], ...RESULTS],
    nameParts: (code, groups, intervals) => ['dmr', ...groups, code, ...intervals],
  },
  'call-dmr': {
    columns: [
      ...PLACE,
      ['Name'],
      ['Score'],
      ['Strand', 'strand'],
      ['num_contexts', 'sites'],
      ['mean_coverage_across_samples', COVERAGE],
      ...RESULTS,
    ],
    nameParts: (code, groups) => ['DMR_num', code, ...groups],
  },
};

/** What was tested, in the words of modality's file names. Only the table's last bed-window command tells. */
export function intervalsOf(commands: readonly string[]): string[] {
  const summing = commands.findLast((line) => line.startsWith('bed-window ') || line === 'bed-window');
  if (summing === undefined) return [];
  const flags = summing.replace(/'[^']*'/g, 'TEXT');
  if (/ (-b|--bedfile|--regions|--dmr-bed-path)/.test(flags)) return ['bedfile'];
  const size = / (?:-w[ =]?|--window-size[ =])(\S+)/.exec(flags)?.[1] ?? DEFAULT_WINDOW_SIZE;
  return [`window_${Number(size)}bp`];
}

/** Three parts of this many bytes leave room for the rest of a name, within the usual limit of 255. */
const LONGEST_PART = 60;

function safePart(text: string): string {
  const bytes = Buffer.from(text.replace(/[^\p{L}\p{N}_.+-]/gu, '_')).subarray(0, LONGEST_PART);
  return bytes.toString().replace(/\uFFFD$/, '');
}

/** A file name without its ending. It starts with the layout's own word and has no slash, so it stays in its folder. */
export function stemOf(layout: LayoutName, { name, groups }: Comparison, intervals: readonly string[]): string {
  return LAYOUTS[layout].nameParts(modalityName(name), groups, intervals).map(safePart).join('_');
}
