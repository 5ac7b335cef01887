// modality's tracks file: every key and default, for reading and for writing.
import { InputError, quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { parseCode } from '../../table/codes.js';
import { readSideText } from '../side-files/side-text.js';
import { DEFAULT_SECTION, type IniSection, parseIni, sectionOf } from './ini.js';
import { Settings } from './settings.js';

const TYPES = { trace: 'zarr_methylation_trace', diff: 'methylation_diff', dmr: 'dmr_bar', genes: 'gtf_gff' } as const;
const INCHES: [number, number] = [0.1, 100];

const frame = (settings: Settings, height: number) => ({
  title: settings.text('title'),
  /** The height is in inches. */
  height: settings.number('height', height, INCHES),
});

function range(settings: Settings, usualMin: number, usualMax: number) {
  const [yMin, yMax] = [settings.number('ymin', usualMin), settings.number('ymax', usualMax)];
  return yMin < yMax ? { yMin, yMax } : settings.fail('ymax', `has ymin ${yMin}, which is not below ymax ${yMax}`);
}

const methylation = (settings: Settings) => ({
  ...frame(settings, 3),
  data: settings.required('zarr'),
  sampleSheet: settings.text('group') === undefined ? settings.text('metadata') : settings.required('metadata'),
  group: settings.text('group'),
  groupNames: settings.list('group_names'),
  code: parseCode(settings.required('modification_type')),
  minCoverage: settings.number('min_coverage', 0, [0, Infinity]),
  mergeStrands: !settings.flag('disable_strand_merging', false),
  hasLine: settings.flag('group_trace', true),
  hasPoints: settings.flag('group_points', true),
});

const READERS = {
  trace: (settings: Settings) => ({ kind: 'trace' as const, ...methylation(settings), ...range(settings, 0, 1) }),
  diff: (settings: Settings) => ({ kind: 'diff' as const, ...methylation(settings), ...range(settings, -0.6, 0.6) }),
  dmr(settings: Settings) {
    // A header is known by its content.
    settings.flag('dmr_header_present', true);
    const code = settings.text('modification_type');
    return {
      kind: 'dmr' as const,
      ...frame(settings, 2),
      ...range(settings, -0.5, 0.5),
      file: settings.required('file'),
      useQValues: settings.flag('use_qvalues', true),
      code: code === undefined ? undefined : parseCode(code),
      groupNames: settings.list('group_names'),
    };
  },
  genes(settings: Settings) {
    // `file_type` is accepted and not used, since GFF3 and GTF are told by their content.
    settings.text('file_type');
    return { kind: 'genes' as const, ...frame(settings, 2), file: settings.required('file') };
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
  if (figure.tracks.some(({ kind }) => kind !== 'spacer' && kind !== 'axis')) return figure;
  throw new InputError('has no tracks; see man plot-tracks', { file });
}

export interface StandardTracks {
  /** A store or a site table. With none, there are no traces. */
  readonly data: string | undefined;
  /** The modifications as typed: `mc`, `hmc`, `modc` or a code. */
  readonly codes: readonly string[];
  readonly title?: string | undefined;
  readonly width?: number | undefined;
  readonly sampleSheet?: string | undefined;
  readonly group?: string | undefined;
  /** The reference group comes first. */
  readonly groupNames?: readonly string[] | undefined;
  readonly minCoverage?: number | undefined;
  readonly disableStrandMerging?: boolean;
  readonly dmrs?: string | undefined;
  readonly genes?: string | undefined;
}

/** The usual figure: for each code a trace, the difference and the DMRs; then genes, and the axis. */
export function standardSections(options: StandardTracks): IniSection[] {
  const { data, sampleSheet, group, dmrs, genes } = options;
  const whole = { ymin: -1, ymax: 1 };
  const ofCode = (code: string): IniSection[] => {
    const which = { modification_type: code, group_names: options.groupNames?.join('; ') };
    const source = { zarr: data, metadata: sampleSheet, group, ...which };
    const diff = sectionOf(`${code} methylation diff`, { type: TYPES.diff, ...source, ...whole, height: 1.5 });
    const trace = sectionOf(`${code} methylation trace`, { type: TYPES.trace, ...source, height: 2 });
    return [
      ...(data === undefined ? [] : group === undefined ? [trace] : [trace, diff]),
      ...(dmrs === undefined
        ? []
        : [sectionOf(`${code} dmr`, { type: TYPES.dmr, file: dmrs, ...which, ...whole, height: 1.2 })]),
    ];
  };
  return [
    sectionOf(DEFAULT_SECTION, {
      width: options.width,
      figure_title: options.title,
      disable_strand_merging: options.disableStrandMerging ? 'True' : 'False',
      min_coverage: options.minCoverage ?? 0,
    }),
    ...options.codes.flatMap(ofCode),
    ...(genes === undefined ? [] : [sectionOf('gene', { type: TYPES.genes, file: genes, height: 0.6 })]),
    sectionOf('x-axis'),
  ];
}
