// The chart of plot-sfs: a panel of bars for each population.
import { type Delimited, findColumn } from '../formats/any-table/delimited.js';
import { numberIn } from '../formats/dmr/columns.js';
import { MAX_PROJECTION } from '../formats/popgen/meta.js';
import { InputError } from '../io/errors.js';
import type { Look } from './look.js';
import type { Chart, Layered } from './page.js';
import { axisTitle, colorBy, emptyChart, heading, NO_ROWS, rounded, tooltip, withCommas } from './parts.js';
import { BLUE } from './theme.js';

const MOST_POPULATIONS = 50;
const WIDTH = 420;
const KINDS = ['Observed', 'Neutral, at constant size'];

export interface Spectrum {
  readonly population: string;
  readonly projection: number;
  /** By the count of the rarer allele. */
  readonly sites: Float64Array;
}

/** Reads the output of pop-sfs. Its windows are added up, apart from those that were blanked. */
export async function readSpectra(table: Delimited): Promise<Spectrum[]> {
  const [name, size, count, sites] = ['population', 'projection', 'minor_count', 'sites'].map((column) =>
    findColumn(table, column),
  );
  const spectra = new Map<string, Spectrum>();
  for await (const rows of table.blocks) {
    const { row } = rows;
    while (rows.nextRow()) {
      const [population, projection, minor] = [row.text(name), row.position(size), row.position(count)];
      if (projection < 2 || projection > MAX_PROJECTION) row.failField(size, `a number from 2 to ${MAX_PROJECTION}`);
      if (2 * minor > projection) row.failField(count, 'at most half of the projection');
      const spectrum = spectra.get(population) ?? {
        population,
        projection,
        sites: new Float64Array((projection >> 1) + 1),
      };
      if (spectrum.projection !== projection)
        row.fail(`${population} had a projection of ${spectrum.projection} above`);
      spectrum.sites[minor] += numberIn(row, sites, 0) || 0;
      if (spectra.set(population, spectrum).size > MOST_POPULATIONS)
        throw new InputError(`more than ${MOST_POPULATIONS} populations are too many to draw; select rows`);
    }
  }
  return [...spectra.values()];
}

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function panelOf({ population, projection, sites }: Spectrum, look: Look): Layered {
  const variable = [...sites.subarray(1)];
  const total = sumOf(variable);
  if (total === 0) return emptyChart(population, 'No site is variable.', look.across(WIDTH));
  // Unfolded, the neutral spectrum goes as 1/i. The middle class is its own mirror, so it counts once.
  const neutral = variable.map((_, at) => 1 / (at + 1) + (2 * (at + 1) === projection ? 0 : 1 / (projection - at - 1)));
  const neutralTotal = sumOf(neutral);
  const values = variable.map((count, at) => ({
    count: at + 1,
    from: at + 0.6,
    to: at + 1.4,
    sites: rounded(count),
    share: rounded(count / total),
    neutral: rounded(neutral[at] / neutralTotal),
  }));
  const x = {
    field: 'from',
    type: 'quantitative' as const,
    title: `Copies of the rarer allele, in ${projection}`,
    scale: { domain: [0.4, variable.length + 0.6], nice: false, zero: false },
    axis: { tickMinStep: 1, format: 'd', grid: false },
  };
  const y = {
    field: 'share',
    type: 'quantitative' as const,
    title: axisTitle('Share of variable sites', look.down(130) + 10),
  };
  const tips = tooltip({ Copies: 'count', Sites: 'sites', Share: 'share', Neutral: 'neutral' });
  const color = colorBy('kind', KINDS, null, look.colorsOf(KINDS, [BLUE, 'black']));
  const withKind = (kind: string) => ({ values: values.map((value) => ({ ...value, kind })) });
  return {
    title: { text: `${population}: ${withCommas(Math.round(total))} variable sites`, fontSize: 11, frame: 'group' },
    width: look.across(WIDTH),
    height: look.down(130),
    layer: [
      {
        data: withKind(KINDS[0]),
        mark: 'rect',
        encoding: { x, x2: { field: 'to' }, y, y2: { datum: 0 }, color, tooltip: tips },
      },
      {
        data: withKind(KINDS[1]),
        mark: { type: 'circle', size: variable.length > 40 ? 6 : 24, opacity: 1 },
        encoding: { x: { ...x, field: 'count' }, y: { ...y, field: 'neutral' }, color, tooltip: tips },
      },
    ],
  };
}

export function spectrumChart(title: string, spectra: readonly Spectrum[], look: Look): Chart {
  if (spectra.length === 0) return emptyChart(title, NO_ROWS);
  return {
    title: { ...heading(title, [], WIDTH), frame: 'group' },
    spacing: 14,
    vconcat: spectra.map((spectrum) => panelOf(spectrum, look)),
  };
}
