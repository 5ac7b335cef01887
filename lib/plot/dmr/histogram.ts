// The histogram of one family's p-values.
import type { Plot } from '../page.js';
import { capitalised, counted, emptyPlot, heading, tooltip, zoom } from '../parts.js';
import { GREY } from '../theme.js';
import { classAmong, classColor, classesOf } from './colors.js';
import { type Findings, HISTOGRAM_BINS } from './findings.js';

function noteOn({ tested, unit, areFound, isFiltered }: Findings): string {
  const rows = counted(tested, unit);
  if (isFiltered) return `Only the ${rows} that dmr-filter kept. To judge the test, draw its whole table.`;
  return areFound
    ? `The seeds of ${rows}, which dmr-find chose for their low p-values.`
    : `All ${rows} tested, before any filter.`;
}

export function histogramPlot(title: string, findings: Findings): Plot {
  if (findings.tested === 0) return emptyPlot(title, 'No row has a test result.');
  if (findings.family.columns.measures.pValue === undefined) return emptyPlot(title, 'The table has no p-values.');
  const classes = classesOf(findings);
  const values = Array.from({ length: HISTOGRAM_BINS }, (_, bin) => {
    const [x, x2] = [bin / HISTOGRAM_BINS, (bin + 1) / HISTOGRAM_BINS];
    let stacked = 0;
    return (classes.length > 0 ? classes : ['']).flatMap((kind) => {
      const members = [...findings.histograms].filter(([name]) => kind === '' || classAmong(name, classes) === kind);
      const count = members.reduce((sum, [, counts]) => sum + counts[bin], 0);
      return count === 0 ? [] : [{ x, x2, y: stacked, y2: (stacked += count), kind, count, range: `${x} to ${x2}` }];
    });
  }).flat();
  const units = `${capitalised(findings.unit)}s`;
  return (look) => ({
    title: heading(title, [noteOn(findings)], 340),
    width: look.across(320),
    height: look.downInStep(320),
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
      y: { field: 'y', type: 'quantitative', title: units, axis: { tickMinStep: 1, format: ',d' } },
      x2: { field: 'x2' },
      y2: { field: 'y2' },
      color: classes.length > 0 ? classColor('kind', classes, look) : { value: look.colorsOf([units], [GREY])[0] },
      tooltip: tooltip({ p: 'range', Annotation: 'kind', [units]: 'count' }),
    },
  });
}
