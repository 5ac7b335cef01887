// The DMR track: a bar for each tested row in the region, as high as its difference.
import { namesGroups } from '../../formats/dmr/columns.js';
import { DmrResults, type Family } from '../../formats/dmr/results.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { InputError, listSome } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { codeOf } from '../../table/names.js';
import type { Region } from '../../table/region.js';
import { callColors, callOf } from '../dmr/colors.js';
import { USUAL_THRESHOLD } from '../dmr/findings.js';
import { familyLabel, wordingFor } from '../dmr/wording.js';
import type { Layer, Layered } from '../page.js';
import { clamp, colorBy, locus, rounded, shown, tooltip, withCommas } from '../parts.js';
import { Strongest } from '../strongest.js';
import { matchingLabels } from './groups.js';
import {
  emptyPanel,
  heightOf,
  outsideNote,
  panelOf,
  positionEncoding,
  rangeOf,
  valueEncoding,
  type View,
  zeroLine,
} from './panel.js';

const MOST_BARS = 3000;
const MOST_FAMILIES = 50;
const STAR_LEVELS = [USUAL_THRESHOLD, 0.01, 0.001];
const ROOM_FOR_STARS = 18;

interface Bar {
  readonly start: number;
  readonly end: number;
  readonly difference: number;
  /** The q-value or p-value, or NaN where the table gives none. */
  readonly significance: number;
  /** Whether it is a segment in which nothing differs. */
  readonly isSame: boolean;
}

export interface DmrBars {
  readonly family: Family;
  /** What `significance` is, if the table has any. */
  readonly letter: 'q' | 'p' | undefined;
  readonly bars: Strongest<Bar>;
  count: number;
}

/** 1 if the track wants the family, 0 if not, and -1 if it wants it with the groups the other way round. */
function directionOf({ name, groups }: Family, { code, groupNames }: TrackOf<'dmr'>): number {
  if (code !== undefined && name !== undefined && codeOf(name) !== code) return 0;
  if (!groupNames || !groups || !namesGroups(groups)) return 1;
  const [first, second] = groups.map((group) => groupNames.indexOf(matchingLabels(group, groupNames)[0]));
  return first < 0 || second < 0 ? 0 : first <= second ? 1 : -1;
}

const withGroupsSwapped = ({ groups, ...family }: Family): Family => ({
  ...family,
  groups: groups && [groups[1], groups[0]],
});

/** The rows in the region, for each code and contrast that the track wants. */
export async function readDmrBars(track: TrackOf<'dmr'>, region: Region, report: Reporter): Promise<DmrBars[]> {
  const file = displayName(track.file);
  const found = new Map<Family, DmrBars>();
  const directions = new Map<Family, number>();
  const contigs = new Set<string>();
  const isOnContig = new FieldCache((chrom) => {
    contigs.add(chrom);
    return chrom === region.chrom;
  });
  await DmrResults.read(track.file, report, (results) => {
    const { q, p } = results.fields;
    const letter = track.useQValues && q >= 0 ? 'q' : p >= 0 ? 'p' : undefined;
    if (track.useQValues && letter === 'p') report.warn(`${file}: has no q-values, so its p-values are used`);
    return (row) => {
      if (!isOnContig.get(row, 0) || row.position(2) <= region.start || row.position(1) >= region.end) return;
      const family = results.familyOf(row);
      const direction = directions.get(family) ?? directionOf(family, track);
      directions.set(family, direction);
      const difference = direction * results.difference(row);
      if (direction === 0 || Number.isNaN(difference)) return;
      const rank = (bar: Bar): number =>
        Number.isNaN(bar.significance) ? Math.abs(bar.difference) - 2 : -bar.significance;
      const into = found.get(family) ?? {
        family: direction < 0 ? withGroupsSwapped(family) : family,
        letter,
        count: 0,
        bars: new Strongest(MOST_BARS, rank),
      };
      if (found.set(family, into).size > MOST_FAMILIES)
        throw new InputError(`has more than ${MOST_FAMILIES} contrasts here; pick some with group_names`, { file });
      const significance = letter === 'q' ? results.qValue(row) : results.pValue(row);
      into.count++;
      into.bars.add({
        start: row.position(1),
        end: row.position(2),
        difference,
        significance,
        isSame: results.isSame(row),
      });
    };
  });
  if (contigs.size > 0 && !contigs.has(region.chrom))
    report.warn(`${file}: has no row on ${region.chrom}, only on ${listSome(contigs, 3)}`);
  if (found.size === 0 && directions.size > 0)
    report.warn(
      `${file}: has other codes or groups than the track's: ${listSome([...directions.keys()].map(familyLabel), 3)}`,
    );
  return [...found.values()];
}

export function dmrPanels(track: TrackOf<'dmr'>, found: readonly DmrBars[], view: View): Layered[] {
  if (found.length === 0) return [emptyPanel(track, 'DMRs', 'The DMR table has no row of this comparison here.', view)];
  return found.map((bars) => dmrPanel(track, bars, view));
}

function dmrPanel(track: TrackOf<'dmr'>, { family, letter, bars, count }: DmrBars, view: View): Layered {
  const { region, width } = view;
  const wording = wordingFor(family);
  const others = letter
    ? `${letter} > ${USUAL_THRESHOLD}`
    : bars.best().some(({ isSame }) => isSame)
      ? 'No difference'
      : undefined;
  const [kinds, colors] = callColors(wording, others);
  const differences = bars.best().map(({ difference }) => difference);
  // Stars go on the other side of the zero line from their bar, so that side needs some room.
  const range = rangeOf(track, [...differences, ...(letter ? differences.map((difference) => -0.3 * difference) : [])]);
  const values = bars
    .best()
    .toReversed()
    .map(({ start, end, difference, significance, isSame }) => {
      const [x, x2] = [Math.max(start, region.start), Math.min(end, region.end)];
      const stars = '*'.repeat(STAR_LEVELS.filter((level) => significance <= level).length);
      return {
        ...{ x, x2, middle: (x + x2) / 2, y: rounded(difference), zero: 0 },
        kind: isSame || (letter && stars === '') ? others : callOf(wording, difference),
        stars: ((x2 - x) / (region.end - region.start)) * width >= ROOM_FOR_STARS ? stars : '',
        starsAt: clamp(0, ...range),
        at: locus(region.chrom, start, end),
        significance: letter ? shown(significance, 3) : '',
      };
    });

  const y = valueEncoding('y', range, heightOf(track, view), 'Difference');
  const color = colorBy('kind', kinds, null, view.look.namedColors(kinds, colors));
  const tips = tooltip({ Region: 'at', Difference: 'y', [letter ?? 'p']: 'significance' });
  const starred = values.filter(({ stars }) => stars !== '');
  const starLayers = [1, -1].map((side): Layer => ({
    data: { values: starred.filter((bar) => bar.y >= 0 === side > 0) },
    mark: { type: 'text', dy: side > 0 ? 9 : -4, clip: true },
    encoding: { x: positionEncoding('middle', view), y: { ...y, field: 'starsAt' }, text: { field: 'stars' } },
  }));
  const label = family.groups ? familyLabel(family) : `${wording.difference} of ${family.fileName}`;
  const notes = [
    ...(track.title === undefined ? [] : [`${label}.`]),
    ...(starred.length > 0 ? [`*, **, ***: ${letter ?? ''} ≤ ${STAR_LEVELS.join(', ')}.`] : []),
    ...(count > values.length ? [`The ${withCommas(values.length)} strongest of ${withCommas(count)} rows.`] : []),
    ...outsideNote(values, range, 'Bars'),
  ];
  return panelOf(track, `DMRs, ${label}`, notes, view, [
    zeroLine(y),
    {
      data: { values },
      // The outline keeps a narrow bar in sight.
      mark: { type: 'rect', clip: true, strokeWidth: 0.5 },
      encoding: {
        x: positionEncoding('x', view),
        x2: { field: 'x2' },
        y,
        y2: { field: 'zero' },
        fill: color,
        stroke: color,
        tooltip: tips,
      },
    },
    ...starLayers,
  ]);
}
