// The summary and the tracks file that go beside each BED file.
import { namesGroups } from '../../formats/dmr/columns.js';
import type { Comparison } from '../../formats/dmr/exported.js';
import { formatIni } from '../../formats/tracks-file/ini.js';
import { standardSections } from '../../formats/tracks-file/standard.js';
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { modalityName } from '../../table/codes.js';
import { codeOf } from '../../table/names.js';
import { SIGNIFICANCE, type FileSummary } from './split.js';

/** What the files of one export have in common. */
export interface Run {
  readonly version: string;
  readonly tag: string | undefined;
  readonly inputs: readonly string[];
  readonly commands: readonly string[];
}

export function formatSummary(bed: string, { comparison, rows, tested, significant }: FileSummary, run: Run): string {
  const lines: [string, string | number | undefined][] = [
    ['file', bed],
    ['tag', run.tag],
    ['modification', modalityName(comparison.name)],
    ['group_1', comparison.groups[0]],
    ['group_2', comparison.groups[1]],
    ['regions', rows],
    ['tested', tested],
    [`q_below_${SIGNIFICANCE}`, significant],
    ['version', `sitepipe ${run.version}`],
    ...run.inputs.map((input): [string, string] => ['input', input]),
    ...run.commands.map((line): [string, string] => ['command', line]),
  ];
  return lines
    .map(([key, value]) => (value === undefined ? '' : `${key}\t${String(value).replace(/[\t\r\n]/g, ' ')}\n`))
    .join('');
}

/** The data that a tracks file draws. The paths are written into it as they are. */
export interface TrackSources {
  readonly data: string | undefined;
  readonly sampleSheet: string | undefined;
  readonly group: string | undefined;
  readonly genes: string | undefined;
}

const FIGURE_WIDTH = 8;

export function formatTracks(bed: string, comparison: Comparison, sources: TrackSources, report: Reporter): string {
  const { groups } = comparison;
  const code = modalityName(codeOf(comparison.name));
  const unwritable = groups.find((group) => group.includes(';'));
  if (unwritable !== undefined && sources.data !== undefined)
    report.warn(
      `a tracks file cannot name the group ${quote(unwritable)}, which has a semicolon, so it draws only the DMRs`,
    );
  const sections = standardSections({
    ...sources,
    ...(unwritable === undefined ? { groupNames: namesGroups(groups) ? groups : undefined } : { data: undefined }),
    codes: [code],
    title: `${groups.toReversed().join(' vs ')}: ${code} DMRs`,
    width: FIGURE_WIDTH,
    dmrs: bed,
  });
  return formatIni(sections);
}
