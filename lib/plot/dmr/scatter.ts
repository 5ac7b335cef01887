// The volcano and the Manhattan plot, which draw the same points against their difference and against their place.
import { genomeEncoding, type GenomeAxis } from '../genome-axis.js';
import { type Frame, labelLayers, placeLabels } from '../labels.js';
import type { Layer, Plot } from '../page.js';
import {
  axisTitle,
  capitalised,
  colorBy,
  counted,
  emptyPlot,
  extentOf,
  heading,
  locus,
  rounded,
  shown,
  THRESHOLD_RULE,
  tooltip,
  withCommas,
  zoom,
} from '../parts.js';
import { reachOf } from './collect.js';
import { callColors, callOf, classAmong, classColor, classesOf } from './colors.js';
import { describeCriterion, type Findings, heightOf, heightTitle } from './findings.js';
import { differenceTitle, wordingFor } from './wording.js';

/** The colour of the rows that are not points. Grey is for points that are no hits. */
const SLATE = '#b9cde0';
const NEITHER = 'Neither';
const LONGEST_LABEL = 24;
/** Labels keep clear of this many of the strongest points. The others are a cloud that a label may cover. */
const POINTS_TO_AVOID = 300;
const TIPS = {
  Region: 'at',
  Name: 'name',
  Annotation: 'note',
  Difference: 'difference',
  p: 'p',
  q: 'q',
  Score: 'score',
};

export interface ScatterOptions {
  readonly title: string;
  readonly axis: GenomeAxis;
  /** How many of the best hits to name. */
  readonly labels: number;
  /** Says which rows the filters have left. */
  readonly filterNotes: readonly string[];
}

/** The strongest come last, so that they are drawn on top. */
function pointsOf(findings: Findings, { offsets }: GenomeAxis) {
  const { strongest, criterion, family } = findings;
  const [wording, classes] = [wordingFor(family), classesOf(findings)];
  const text = (value: number): string => (Number.isNaN(value) ? '' : shown(value, 3));
  return strongest
    .best()
    .toReversed()
    .map((row) => ({
      difference: rounded(row.difference),
      x: offsets[row.contig] + Math.floor((row.start + row.end) / 2),
      y: rounded(heightOf(criterion, row.value)),
      call: row.isHit && row.difference !== 0 ? callOf(wording, row.difference) : NEITHER,
      kind: classes.length > 0 ? classAmong(row.annotation, classes) : '',
      at: locus(row.chrom, row.start, row.end),
      name: row.name,
      note: row.annotation,
      p: text(row.p),
      q: criterion.measure === 'q' ? text(row.value) : '',
      score: text(row.score),
    }));
}

type Point = ReturnType<typeof pointsOf>[number];

function drawnNote({ passing, strongest, unit }: Findings, others: string): string {
  const points = strongest.best().length;
  if (points === passing) return `${counted(passing, unit)}.`;
  return `Points are the ${withCommas(points)} strongest ${unit}s; the other ${withCommas(passing - points)} are ${others}.`;
}

/** Names the best hits by their genes, each gene once, or by their places if none has a gene. */
function namesOf(points: readonly Point[], across: 'x' | 'difference', count: number, frame: Frame): Layer[] {
  const best = points.slice(-POINTS_TO_AVOID).reverse();
  const hits = best.filter(({ call }) => call !== NEITHER);
  const hasGenes = hits.some(({ name }) => name !== '');
  const labels = new Map<string, { x: number; y: number; text: string }>();
  for (const hit of hits) {
    const whole = hasGenes ? hit.name : hit.at.replace(/-[\d,]+$/, '');
    const text = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL - 1)}…` : whole;
    if (text !== '' && labels.size < count && !labels.has(text)) labels.set(text, { x: hit[across], y: hit.y, text });
  }
  const spots = best.map((point) => ({ x: point[across], y: point.y }));
  return labelLayers(placeLabels([...labels.values()], spots, frame));
}

/** What the two plots share, or else a plot that says why there is nothing to draw. */
function prepare(findings: Findings, { title, axis, filterNotes }: ScatterOptions) {
  const { tested, passing, unit, criterion, family } = findings;
  if (tested === 0) return emptyPlot(title, 'No row has a test result.');
  if (passing === 0)
    return emptyPlot(title, `No ${unit} of ${withCommas(tested)} passes the filters. ${filterNotes[0]}`);
  const points = pointsOf(findings, axis);
  const reach = reachOf(findings);
  const [least] = extentOf([0, ...points.map(({ y }) => y)]);
  const yDomain = [least - reach.y / 50, 1.15 * reach.y];
  const y = {
    field: 'y',
    type: 'quantitative',
    title: heightTitle(criterion),
    scale: { domain: yDomain, nice: false },
  } as const;
  const hasLine = !Number.isNaN(criterion.threshold);
  const line: Layer = {
    data: { values: hasLine ? [{ y: heightOf(criterion, criterion.threshold) }] : [] },
    mark: THRESHOLD_RULE,
    encoding: { y },
  };
  const [calls, colors] = callColors(wordingFor(family), NEITHER);
  return {
    ...{ points, reach, y, yDomain, line, calls, colors },
    legendTitle: `At ${describeCriterion(criterion)}`,
    mark: { type: 'circle', size: points.length > 2000 ? 14 : 26, opacity: 0.8 } as const,
    titleWith: (others: string, width: number) =>
      heading(
        title,
        [...filterNotes, drawnNote(findings, others), ...(hasLine ? ['Dashed: the threshold.'] : [])],
        width,
      ),
  };
}

export function volcanoPlot(findings: Findings, options: ScatterOptions): Plot {
  const shared = prepare(findings, options);
  if (typeof shared === 'function') return shared;
  const { points, reach, y, yDomain, line, calls, colors } = shared;
  const { background, family, unit } = findings;
  const classes = classesOf(findings);
  // A test of several groups at once has no negative differences.
  const xDomain = [(calls.length > 2 ? -1.08 : -0.02) * reach.x, 1.08 * reach.x];
  const inBin = `${capitalised(unit)}s in bin`;
  const mostInBin = Math.max(10, extentOf(background.bins.map(({ count }) => count))[1]);

  return (look) => {
    const [width, height] = [look.across(400), look.downInStep(320)];
    const title = axisTitle(differenceTitle(family), width + 40);
    const x = { field: 'x', type: 'quantitative', title, scale: { domain: xDomain, nice: false } } as const;
    const bins: Layer = {
      data: { values: [...background.bins] },
      mark: { type: 'rect', clip: true },
      encoding: {
        ...{ x, y, x2: { field: 'x2' }, y2: { field: 'y2' } },
        fill: {
          field: 'count',
          type: 'quantitative',
          title: inBin,
          scale: { type: 'log', range: [SLATE, '#1b3a57'], domain: [1, mostInBin] },
          legend: { gradientLength: 80, format: ',d', tickCount: 3 },
        },
        tooltip: tooltip({ [inBin]: 'count' }),
      },
    };
    const color =
      classes.length > 0
        ? classColor('kind', classes, look)
        : colorBy('call', calls, shared.legendTitle, look.colorsOf(calls, colors));
    const encoding = { x: { ...x, field: 'difference' }, y, color, tooltip: tooltip(TIPS) };
    return {
      title: shared.titleWith('counted in shaded bins', 480),
      width,
      height,
      layer: [
        ...(background.bins.length > 0 ? [bins] : []),
        line,
        { data: { values: points }, params: zoom(), mark: shared.mark, encoding },
        ...namesOf(points, 'difference', options.labels, { width, height, xDomain, yDomain }),
      ],
      resolve: { scale: { color: 'independent', fill: 'independent' } },
    };
  };
}

export function manhattanPlot(findings: Findings, options: ScatterOptions): Plot {
  const shared = prepare(findings, options);
  if (typeof shared === 'function') return shared;
  const { points, y, yDomain, line, calls, colors } = shared;
  const { contigs, offsets } = options.axis;
  const bands = contigs.flatMap(({ index, end }) =>
    index % 2 === 1 && end > options.axis.end / 1000 ? [{ x: offsets[index], x2: offsets[index] + end }] : [],
  );

  return (look) => {
    const size = { width: look.across(820), height: look.down(200) };
    const { x, labels } = genomeEncoding(options.axis, size);
    const color = colorBy('call', calls, shared.legendTitle, look.colorsOf(calls, colors));
    const tips = tooltip({ [`${capitalised(findings.unit)}s`]: 'count' });
    return {
      title: shared.titleWith('in shaded bars, each as high as the strongest in it', 820),
      ...size,
      layer: [
        {
          data: { values: bands },
          mark: { type: 'rect', color: '#f3f3f3', clip: true },
          encoding: { x, x2: { field: 'x2' } },
        },
        {
          data: { values: [...findings.background.columns] },
          mark: { type: 'rect', color: SLATE, clip: true },
          encoding: { x, y, x2: { field: 'x2' }, y2: { field: 'y2' }, tooltip: tips },
        },
        line,
        {
          data: { values: points },
          params: zoom('zoom', ['x']),
          mark: shared.mark,
          encoding: { x, y, color, tooltip: tooltip(TIPS) },
        },
        ...namesOf(points, 'x', options.labels, { ...size, xDomain: x.scale.domain, yDomain }),
        ...labels,
      ],
    };
  };
}
