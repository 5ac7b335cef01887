// The volcano plot, and the histogram of p-values, of one family of DMR results.
import type { Family } from '../../formats/dmr/results.js';
import type { Chart, Layer } from '../page.js';
import {
  colorBy,
  counted,
  emptyChart,
  extentOf,
  heading,
  locus,
  rounded,
  shown,
  tooltip,
  withCommas,
  zoom,
} from '../parts.js';
import { BLUE, GREY, INK, PALETTE, VERMILION } from '../theme.js';
import { type Findings, minusLog10, HISTOGRAM_BINS, type Hit, OTHER } from './collect.js';

export function groupsOf({ contrast }: Family): readonly [string, string] {
  return contrast?.groups ?? ['group 1', 'group 2'];
}

/**
 * The annotations that get a colour, the commonest first, then `OTHER` for any more. It is empty if the table has none.
 */
function annotationLevels({ histograms }: Findings): string[] {
  const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count);
  const levels = [...histograms].sort((a, b) => total(b[1]) - total(a[1])).map(([level]) => level);
  if (levels.every((level) => level === '')) return [];
  if (levels.length <= PALETTE.length) return levels;
  return [...levels.filter((level) => level !== OTHER).slice(0, PALETTE.length - 1), OTHER];
}

const levelOf = (annotation: string, levels: readonly string[]): string =>
  levels.includes(annotation) ? annotation : OTHER;

export function drawnNote({ passing, hits }: Findings): string {
  const points = hits.best().length;
  if (points === passing) return `${counted(passing, 'row')}.`;
  return `Points are the ${withCommas(points)} rows of lowest p; the other ${withCommas(passing - points)} are counted in grey bins.`;
}

export function volcanoChart(title: string, findings: Findings, threshold: number, filterNote: string[]): Chart {
  const { passing, tested, bins, hasQValues, family } = findings;
  if (tested === 0) return emptyChart(title, 'No row has a test result.');
  if (passing === 0) return emptyChart(title, `No row of ${withCommas(tested)} passes the filters. ${filterNote[0]}`);
  const hits = findings.hits.best();
  const [first, second] = groupsOf(family);
  const letter = hasQValues ? 'q' : 'p';
  const levels = annotationLevels(findings);
  const calls = [`Higher in ${second}`, `Lower in ${second}`, 'Neither'];
  const callOf = ({ significance, difference }: Hit): string =>
    calls[significance > threshold || difference === 0 ? 2 : difference > 0 ? 0 : 1];

  // The strongest are drawn last, on top.
  const values = hits.toReversed().map((hit) => ({
    x: rounded(hit.difference),
    y: rounded(minusLog10(hit.significance)),
    kind: levels.length > 0 ? levelOf(hit.annotation, levels) : callOf(hit),
    at: locus(hit.chrom, hit.start, hit.end),
    name: hit.label,
    note: hit.annotation,
    p: shown(hit.p, 3),
    q: hasQValues ? shown(hit.significance, 3) : '',
  }));
  const reach =
    1.05 * extentOf([0.01, ...[...values, ...bins].map(({ x }) => Math.abs(x)), ...bins.map(({ x2 }) => x2)])[1];
  const top = 1.05 * extentOf([minusLog10(threshold), 1, ...values.map(({ y }) => y), ...bins.map(({ y2 }) => y2)])[1];
  const xTitle = heading(`Difference in fraction modified (${second} − ${first})`).text;
  const x = {
    field: 'x',
    type: 'quantitative',
    title: xTitle,
    scale: { domain: [-reach, reach] as number[], nice: false },
  } as const;
  const y = {
    field: 'y',
    type: 'quantitative',
    title: `−log₁₀ ${letter}`,
    scale: { domain: [-top / 50, top] as number[], nice: false },
  } as const;

  const binned: Layer = {
    data: { values: [...bins] },
    mark: { type: 'rect', clip: true },
    encoding: {
      x,
      y,
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      fill: {
        field: 'count',
        type: 'quantitative',
        title: 'Rows in bin',
        scale: {
          type: 'log',
          range: ['#d0d0d0', '#333333'],
          domain: [1, Math.max(10, extentOf(bins.map(({ count }) => count))[1])],
        },
        legend: { gradientLength: 80, format: ',d', tickCount: 3 },
      },
      tooltip: tooltip({ 'Rows in bin': 'count' }),
    },
  };
  const line: Layer = {
    data: { values: [{ y: minusLog10(threshold) }] },
    mark: { type: 'rule', color: INK, strokeDash: [4, 3], strokeWidth: 0.7, clip: true },
    encoding: { y },
  };
  const points: Layer = {
    data: { values },
    params: zoom(),
    mark: { type: 'circle', size: hits.length > 2000 ? 14 : 26, opacity: 0.8 },
    encoding: {
      x,
      y,
      color:
        levels.length > 0
          ? colorBy('kind', levels, 'Annotation')
          : colorBy('kind', calls, `At ${letter} ≤ ${threshold}`, [VERMILION, BLUE, GREY]),
      tooltip: tooltip({ Region: 'at', Name: 'name', Annotation: 'note', Difference: 'x', p: 'p', q: 'q' }),
    },
  };

  return {
    title: heading(title, [...filterNote, drawnNote(findings), `Dashed: ${letter} = ${threshold}.`]),
    width: 400,
    height: 320,
    layer: [...(bins.length > 0 ? [binned] : []), line, points],
    resolve: { scale: { color: 'independent', fill: 'independent' } },
  };
}

export function histogramChart(title: string, findings: Findings): Chart {
  if (findings.tested === 0) return emptyChart(title, 'No row has a test result.');
  const levels = annotationLevels(findings);
  const values = Array.from({ length: HISTOGRAM_BINS }, (_, bin) => {
    const [x, x2] = [bin / HISTOGRAM_BINS, (bin + 1) / HISTOGRAM_BINS];
    let stacked = 0;
    return (levels.length > 0 ? levels : ['']).flatMap((kind) => {
      const members = [...findings.histograms].filter(([note]) => kind === '' || levelOf(note, levels) === kind);
      const count = members.reduce((sum, [, counts]) => sum + counts[bin], 0);
      return count === 0 ? [] : [{ x, x2, y: stacked, y2: (stacked += count), kind, count, range: `${x} to ${x2}` }];
    });
  }).flat();
  const note = findings.family.areFound
    ? `The seeds of ${counted(findings.tested, 'region')}, which dmr-find chose for their low p-values.`
    : `All ${counted(findings.tested, 'row')} tested, before any filter.`;
  return {
    title: heading(title, [note], 340),
    width: 320,
    height: 320,
    data: { values },
    params: zoom(),
    mark: { type: 'rect', x2Offset: -1 },
    encoding: {
      x: {
        field: 'x',
        type: 'quantitative',
        title: 'p-value',
        scale: { domain: [0, 1] },
        axis: { grid: false, tickCount: 5 },
      },
      y: { field: 'y', type: 'quantitative', title: 'Rows', axis: { tickMinStep: 1, format: ',d' } },
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      ...(levels.length > 0 && { color: colorBy('kind', levels, 'Annotation') }),
      tooltip: tooltip({ p: 'range', Annotation: 'kind', Rows: 'count' }),
    },
  };
}
