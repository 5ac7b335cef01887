// The figure of one hit: each sample's level along it, and in the whole of it. The parameter `chosen` picks the hit.
import { designIn } from '../../formats/dmr/design-line.js';
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { cellAxis, cellSize } from '../cells.js';
import type { Look } from '../look.js';
import type { Layer, Plot } from '../page.js';
import { colorBy, heading, locus, modificationLabel, namesAlong, tooltip } from '../parts.js';
import { HIGHLIGHT, SEQUENTIAL } from '../theme.js';
import type { Findings, Row } from './findings.js';
import type { Calls, HitLevels } from './hit-levels.js';
import { wordingFor } from './wording.js';

interface Member {
  /** The sample's place in the table of sites. */
  readonly index: number;
  readonly sample: string;
  readonly group: string;
}

export interface Grouping {
  readonly title: string;
  readonly members: readonly Member[];
  /** The groups in order. Undefined for a trait, whose values are numbers. */
  readonly levels?: readonly string[] | undefined;
}

/** The samples that took part in a contrast, in the order of their groups. Where the table does not say, each is a group. */
export function groupingOf({ family }: Findings, names: readonly string[], file: string, report: Reporter): Grouping {
  const design = designIn(family.meta);
  const absent = design?.samples.filter((sample) => !names.includes(sample)) ?? [];
  if (absent.length > 0) report.warn(`${file}: lacks samples that were tested: ${listSome(absent)}`);
  if (!design || absent.length === design.samples.length)
    return {
      title: 'Sample',
      members: names.map((sample, index) => ({ index, sample, group: sample })),
      levels: names,
    };

  const all = design.samples.map((sample, at) => ({ index: names.indexOf(sample), sample, group: design.values[at] }));
  const present = all.filter(({ index }) => index >= 0);
  const isPair = family.groups?.every((group) => design.values.includes(group));
  if (!isPair && wordingFor(family).kind !== 'joint')
    return { title: design.column, members: present.sort((a, b) => Number(a.group) - Number(b.group)) };
  const levels = isPair && family.groups ? family.groups : [...new Set(design.values)];
  return {
    title: design.column,
    levels,
    members: levels.flatMap((level) => present.filter(({ group }) => group === level)),
  };
}

function colorOf({ title, levels }: Grouping, look: Look) {
  if (levels) return colorBy('group', levels, title, look.colorsOf(levels));
  return { field: 'number', type: 'quantitative', title, scale: { scheme: SEQUENTIAL, zero: false } } as const;
}

const levelOf = ({ mod, valid }: Calls, digits: number): number | null =>
  valid > 0 ? Number((mod / valid).toPrecision(digits)) : null;

export function hitPlot(
  { family }: Findings,
  rows: readonly Row[],
  levels: readonly HitLevels[],
  grouping: Grouping,
): Plot {
  const { members } = grouping;
  const hits = rows.map(({ chrom, start, end, name }, hit) => {
    const { edges } = levels[hit];
    const title = name === '' ? locus(chrom, start, end) : `${name}, ${locus(chrom, start, end)}`;
    const [from] = edges;
    // Offsets take less room in the page than positions.
    return { hit, title, start, end, from, to: edges.at(-1), offsets: edges.map((edge) => edge - from) };
  });
  const values = levels.flatMap(({ samples }, hit) =>
    members.map(({ index }, member) => {
      const { inRow, steps } = samples[index];
      return {
        hit,
        member,
        level: levelOf(inRow, 3),
        calls: inRow.valid,
        along: steps.map((calls) => levelOf(calls, 2)),
      };
    }),
  );
  const described = members.map(({ sample, group }, member) => ({ member, sample, group, number: Number(group) || 0 }));
  const isChosen = { filter: 'datum.hit === chosen' };
  const ofSamples = [
    isChosen,
    { lookup: 'member', from: { data: { values: described }, key: 'member', fields: ['sample', 'group', 'number'] } },
  ];
  const alongHit = [
    ...ofSamples,
    { calculate: 'sequence(length(datum.along))', as: 'step' },
    { flatten: ['along', 'step'] },
    { filter: 'isValid(datum.along)' },
    {
      calculate: 'hits[chosen].from + (hits[chosen].offsets[datum.step] + hits[chosen].offsets[datum.step + 1]) / 2',
      as: 'x',
    },
  ];
  const measure = family.name === undefined ? 'Fraction modified' : `${modificationLabel(family.name)} fraction`;
  const level = (field: string, title: string) => ({
    field,
    type: 'quantitative' as const,
    title,
    scale: { domain: [0, 1] as number[], padding: 5, nice: false },
    axis: { tickCount: 5 },
  });
  const tips = { Sample: 'sample', [`${grouping.title} `]: 'group' };

  return (look) => {
    const step = look.down(cellSize(members.length, 300, 200 / Math.min(members.length, 14)));
    const [width, height] = [look.across(460), step * members.length];
    const color = colorOf(grouping, look);
    const x = {
      field: 'x',
      type: 'quantitative' as const,
      title: 'Position (bp)',
      scale: { domain: { expr: '[hits[chosen].from, hits[chosen].to]' }, nice: false },
      axis: { format: ',d', tickCount: Math.ceil(width / 130), labelOverlap: true },
    };
    const shade: Layer = {
      data: { values: [{}] },
      transform: [
        { calculate: 'hits[chosen].start', as: 'x' },
        { calculate: 'hits[chosen].end', as: 'x2' },
      ],
      mark: { type: 'rect', color: HIGHLIGHT, stroke: HIGHLIGHT, strokeWidth: 2 },
      encoding: { x, x2: { field: 'x2' } },
    };
    const lines: Layer = {
      transform: alongHit,
      encoding: { x, y: level('along', measure), color, detail: { field: 'member' } },
      layer: [
        { mark: { type: 'line', strokeWidth: 1, opacity: 0.7 } },
        { mark: { type: 'circle', size: 14 }, encoding: { tooltip: tooltip({ ...tips, Level: 'along' }) } },
      ],
    };
    return {
      title: heading(
        'Methylation by sample',
        ["Left: each sample's calls, summed over short stretches, with the hit shaded."],
        700,
      ),
      params: [
        { name: 'chosen', value: 0 },
        { name: 'hits', value: hits },
      ],
      data: { values },
      hconcat: [
        {
          title: { text: { expr: 'hits[chosen].title' }, fontSize: 11, frame: 'group', limit: width },
          width,
          height: Math.min(height, look.down(300)),
          layer: [shade, lines],
        },
        {
          width: look.across(170),
          height,
          transform: ofSamples,
          mark: { type: 'circle', size: Math.min(70, step ** 2), opacity: 1 },
          encoding: {
            x: level('level', `${measure} in the hit`),
            y: namesAlong(
              'sample',
              members.map(({ sample }) => sample),
              { ...cellAxis(step), grid: true },
            ),
            color,
            tooltip: tooltip({ ...tips, Level: 'level', 'Valid calls': 'calls' }),
          },
        },
      ],
    };
  };
}
