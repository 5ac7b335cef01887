// modality's tracks file, with the kinds of track that we add to it: every key and default.
import { InputError, quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { parseCode } from '../../table/codes.js';
import { parseRegion } from '../../table/region.js';
import { readSideText } from '../side-files/side-text.js';
import { DEFAULT_SECTION, type IniSection, parseIni } from './ini.js';
import { Settings } from './settings.js';

export const TYPES = {
  trace: 'zarr_methylation_trace',
  diff: 'methylation_diff',
  dmr: 'dmr_bar',
  genes: 'gtf_gff',
  coverage: 'coverage',
  reads: 'reads',
  bed: 'bed',
  highlight: 'vhighlight',
} as const;
/** In place of a number, this leaves a limit to the data. */
export const FITTED = 'auto';
export const USUAL_CALL_THRESHOLD = 0.7;
const INCHES: [number, number] = [0.1, 100];

const frame = (settings: Settings, height: number) => ({
  title: settings.text('title'),
  /** The height is in inches. */
  height: settings.number('height', height, INCHES),
});

/** A limit is undefined where it is to be fitted. */
export interface Limits {
  readonly yMin: number | undefined;
  readonly yMax: number | undefined;
}

function range(settings: Settings, usualMin: number, usualMax: number | undefined): Limits {
  const limit = (key: string, usual: number | undefined): number | undefined => {
    const text = settings.text(key)?.toLowerCase();
    return text === FITTED ? undefined : text === undefined ? usual : settings.number(key, NaN);
  };
  const [yMin, yMax] = [limit('ymin', usualMin), limit('ymax', usualMax)];
  const isInOrder = (yMin ?? -Infinity) < (yMax ?? Infinity);
  return isInOrder
    ? { yMin, yMax }
    : settings.fail('ymax', `has ymin ${yMin ?? ''}, which is not below ymax ${yMax ?? ''}`);
}

function smoothing(settings: Settings) {
  const smooth = settings.text('smooth') === undefined ? undefined : settings.number('smooth', NaN, [0, Infinity]);
  return { smooth, hasLine: settings.flag('group_trace', true) && smooth !== 0 };
}

function optionalCode(settings: Settings): string | undefined {
  const code = settings.text('modification_type');
  return code === undefined ? undefined : parseCode(code);
}

function tagOf(settings: Settings): string | undefined {
  const tag = settings.text('group_by') ?? (settings.has('group_by') ? 'none' : 'HP');
  if (tag.toLowerCase() === 'none') return undefined;
  return /^[A-Za-z][A-Za-z\d]$/.test(tag)
    ? tag
    : settings.fail('group_by', `groups by ${quote(tag)}; give a tag of two letters, such as HP, or none`);
}

const methylation = (settings: Settings, height = 3) => ({
  ...frame(settings, height),
  data: settings.required('zarr'),
  sampleSheet: settings.text('group') === undefined ? settings.text('metadata') : settings.required('metadata'),
  group: settings.text('group'),
  groupNames: settings.list('group_names'),
  code: parseCode(settings.required('modification_type')),
  minCoverage: settings.number('min_coverage', 0, [0, Infinity]),
  mergeStrands: !settings.flag('disable_strand_merging', false),
  ...smoothing(settings),
  hasPoints: settings.flag('group_points', true),
});

const READERS = {
  trace: (settings: Settings) => ({ kind: 'trace' as const, ...methylation(settings), ...range(settings, 0, 1) }),
  diff: (settings: Settings) => ({ kind: 'diff' as const, ...methylation(settings), ...range(settings, -0.6, 0.6) }),
  coverage: (settings: Settings) => ({
    kind: 'coverage' as const,
    ...methylation(settings, 1),
    ...range(settings, 0, undefined),
  }),
  dmr(settings: Settings) {
    // A header is known by its content.
    settings.flag('dmr_header_present', true);
    return {
      kind: 'dmr' as const,
      ...frame(settings, 2),
      ...range(settings, -0.5, 0.5),
      file: settings.required('file'),
      useQValues: settings.flag('use_qvalues', true),
      code: optionalCode(settings),
      groupNames: settings.list('group_names'),
    };
  },
  genes(settings: Settings) {
    // `file_type` is accepted and not used, since GFF3 and GTF are told by their content.
    settings.text('file_type');
    return { kind: 'genes' as const, ...frame(settings, 2), file: settings.required('file') };
  },
  bed: (settings: Settings) => ({ kind: 'bed' as const, ...frame(settings, 0.25), file: settings.required('file') }),
  reads: (settings: Settings) => ({
    kind: 'reads' as const,
    ...frame(settings, 4),
    files: settings.list('file') ?? [settings.required('file')],
    reference: settings.text('reference'),
    code: optionalCode(settings),
    tag: tagOf(settings),
    threshold: settings.number('filter_threshold', USUAL_CALL_THRESHOLD, [0, 1]),
  }),
  highlight(settings: Settings) {
    const regions = (settings.list('regions') ?? []).map(parseRegion);
    return {
      kind: 'highlight' as const,
      regions,
      file: regions.length > 0 ? settings.text('file') : settings.required('file'),
    };
  },
  spacer: (settings: Settings) => ({ kind: 'spacer' as const, ...frame(settings, 0.15) }),
  axis: (settings: Settings) => ({ kind: 'axis' as const, title: settings.text('title') }),
};

export type Track = ReturnType<(typeof READERS)[keyof typeof READERS]>;
export type TrackOf<Kind extends Track['kind']> = Extract<Track, { kind: Kind }>;

export interface Tracks {
  readonly title: string | undefined;
  /** The figure's width in inches. */
  readonly width: number;
  readonly tracks: readonly Track[];
}

/** The track with each of its paths changed by `change`. */
export function withPaths(track: Track, change: (path: string) => string): Track {
  if (track.kind === 'reads')
    return { ...track, files: track.files.map(change), reference: track.reference && change(track.reference) };
  if ('data' in track)
    return { ...track, data: change(track.data), sampleSheet: track.sampleSheet && change(track.sampleSheet) };
  return 'file' in track && track.file !== undefined ? { ...track, file: change(track.file) } : track;
}

function trackOf(settings: Settings): Track {
  const { name, entries } = settings.section;
  // A type in [DEFAULT] is not meant for these two.
  const bare = entries.has('type') ? undefined : /^(spacer|x[-_ ]?axis)/i.exec(name.trim())?.[1];
  const type = (bare ?? settings.required('type')).toLowerCase();
  if (type === 'spacer') return READERS.spacer(settings);
  if (/^x[-_ ]?axis$/.test(type)) return READERS.axis(settings);
  const kind = (Object.keys(TYPES) as (keyof typeof TYPES)[]).find((candidate) => TYPES[candidate] === type);
  if (kind) return READERS[kind](settings);
  return settings.fail('type', `has the unknown type ${quote(type)}; use ${Object.values(TYPES).join(', ')}`);
}

export function tracksOf(sections: readonly IniSection[], report: Reporter): Tracks {
  const isDefault = ({ name }: IniSection): boolean => name === DEFAULT_SECTION;
  const defaults = new Map(sections.filter(isDefault).flatMap(({ entries }) => [...entries]));
  const figure = new Settings({ name: DEFAULT_SECTION, entries: defaults }, new Map());
  const all = sections.filter((section) => !isDefault(section)).map((section) => new Settings(section, defaults));
  const tracks = all.map(trackOf);
  const [title, width] = [figure.text('figure_title'), figure.number('width', 20, [2, 200])];

  const unusedDefaults = figure.unused().filter(([key]) => !all.some((settings) => settings.hasAsked(key)));
  for (const [key, { place }] of [...unusedDefaults, ...all.flatMap((settings) => settings.unused())])
    report.warn(`${place?.file ?? 'tracks'}:${place?.line ?? 0}: the key ${quote(key)} means nothing here`);
  return { title, width, tracks };
}

export async function readTracksFile(path: string, report: Reporter): Promise<Tracks> {
  const file = displayName(path);
  const figure = tracksOf(parseIni(await readSideText(path, report), file), report);
  if (figure.tracks.some(({ kind }) => kind !== 'spacer' && kind !== 'axis' && kind !== 'highlight')) return figure;
  throw new InputError('has no tracks; see man plot-tracks', { file });
}
