// Brings a figure to the size, the size of text and the plainness that print asks for.
import { listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { textWidth } from './font.js';
import { type Colors, Look, type Stretch, USUAL_COLORS } from './look.js';
import type { Chart, Plot } from './page.js';
import { clamp, wrapBy } from './parts.js';
import { drawChart, type Fitted, type Size } from './svg.js';
import { LABEL_SIZE, PADDING, POINTS_PER_MM, TITLE_SIZE } from './theme.js';

const ROUNDS = 6;
const [LEAST_STRETCH, MOST_STRETCH] = [0.2, 50];
/** In a figure of fewer points than this, a legend at the side would leave too little for the data. */
const NARROW = 400;

export interface Style {
  readonly widthMm?: number | undefined;
  readonly heightMm?: number | undefined;
  /** The size in points of the labels of axes and legends. */
  readonly fontSize?: number | undefined;
  readonly colors?: Colors | undefined;
  readonly plain?: boolean;
}

export const isSized = ({ widthMm, heightMm, fontSize }: Style): boolean =>
  (widthMm ?? heightMm ?? fontSize) !== undefined;

interface Titled {
  readonly title?: { readonly text: unknown; readonly subtitle?: unknown; readonly frame?: string };
  readonly vconcat?: readonly Titled[];
  readonly hconcat?: readonly Titled[];
}

const wordsOf = (lines: unknown): string => [lines].flat().filter((line) => typeof line === 'string').join(' '); // prettier-ignore

/** Panels keep their titles, which say what they show. What is taken away is added to `caption`. */
function withoutNotes({ title, vconcat, hconcat, ...rest }: Titled, caption: string[], isWhole = true): Titled {
  const [name, notes] = [wordsOf(title?.text), wordsOf(title?.subtitle)];
  // Panels have notes that are alike, so each is told by its title.
  if (isWhole || (name && notes)) caption.push(`${name.replace(/[^.]$/, '$&.')} ${notes}`.trim());
  else caption.push(notes);
  const inner = (panels: readonly Titled[]): Titled[] => panels.map((panel) => withoutNotes(panel, caption, false));
  return {
    ...rest,
    ...(title && !isWhole && { title: { ...title, subtitle: undefined } }),
    ...(vconcat && { vconcat: inner(vconcat) }),
    ...(hconcat && { hconcat: inner(hconcat) }),
  };
}

function narrowed(chart: Titled, width: number): Titled {
  const { title } = chart;
  const rewrap = (lines: unknown, size: number, isBold: boolean): unknown =>
    Array.isArray(lines) ? wrapBy(wordsOf(lines), width - 4 * PADDING, (text) => textWidth(text, size, isBold)) : lines;
  const text = rewrap(title?.text, TITLE_SIZE, true);
  return {
    ...chart,
    ...(title && { title: { ...title, frame: 'bounds', text, subtitle: rewrap(title.subtitle, LABEL_SIZE, false) } }),
    ...(width < NARROW && { config: { legend: { orient: 'bottom', columns: 3 } } }),
  };
}

/** Fits the figures of one page. */
export class Fitter {
  private readonly labels = new Set<string>();

  constructor(
    private readonly style: Style,
    private readonly report: Reporter,
  ) {}

  async fit(plot: Plot): Promise<Fitted> {
    const { widthMm, heightMm, fontSize = LABEL_SIZE, colors = USUAL_COLORS, plain } = this.style;
    const [width, height] = [widthMm, heightMm].map((mm) => mm && mm * POINTS_PER_MM);
    const scale = fontSize / LABEL_SIZE;
    let caption: string[] = [];
    const chartAt = (stretch: Stretch): Chart => {
      const whole = plot(new Look(stretch, colors, this.labels)) as Titled;
      const chart = plain ? withoutNotes(whole, (caption = [])) : whole;
      return (width ? narrowed(chart, width / scale) : chart) as Chart;
    };
    const room = { width: (width ?? Infinity) / scale, height: (height ?? Infinity) / scale };
    const { chart, excess } = (width ?? height) ? await search(chartAt, room) : { chart: chartAt({ x: 1 }), excess: 1 };

    if (excess > 1.02) {
      const size = (fontSize / excess).toFixed(1);
      this.report.warn(`the figure's text does not fit at ${fontSize} pt, so it is ${size} pt; give it more room`);
    }
    // A note may say that values are left out, so it must not vanish.
    if (caption.some(Boolean)) this.report.note(`for the caption: ${[...new Set(caption)].filter(Boolean).join(' ')}`);
    return { chart, scale: scale / excess, width, height };
  }

  /** Call it once all the figures are fitted. */
  checkColors(): void {
    const unknown = [...(this.style.colors?.byLabel.keys() ?? [])].filter((label) => !this.labels.has(label));
    if (unknown.length === 0) return;
    const known = this.labels.size > 0 ? `has ${listSome([...this.labels].map(quote))}` : 'has no groups';
    this.report.warn(`--colors names ${listSome(unknown.map(quote))}, and the figure ${known}`);
  }
}

type Trial = readonly [stretch: number, size: number];

/** A chart's size is its panels' plus that of its text, so a line through the last two trials soon finds the stretch. */
function nextStretch(trials: readonly Trial[], room: number): number {
  const [stretch, size] = trials[trials.length - 1];
  const other = trials.findLast(([before]) => Math.abs(before - stretch) > 0.01);
  const slope = other ? (size - other[1]) / (stretch - other[0]) : 0;
  // Where a legend sets the size, stretching has no effect, and there is no slope to go by.
  return clamp(stretch + (room - 0.5 - size) / (slope > 5 ? slope : size / stretch), LEAST_STRETCH, MOST_STRETCH);
}

/** The chart that comes nearest to filling `room`, and how many times too large it is, which is 1 if it fits. */
async function search(chartAt: (stretch: Stretch) => Chart, room: Size): Promise<{ chart: Chart; excess: number }> {
  const [across, down]: Trial[][] = [[], []];
  let stretch: Stretch = { x: 1, y: room.height < Infinity ? 1 : undefined };
  let best = { chart: chartAt(stretch), excess: 1, miss: Infinity };
  for (let round = 0, { chart } = best; round < ROUNDS && best.miss > 0.005; round++, chart = chartAt(stretch)) {
    const { width, height } = await drawChart(chart);
    const shares = [width / room.width, height / room.height].filter((share) => share > 0);
    const excess = Math.max(1, ...shares);
    const miss = 10 * (excess - 1) + shares.reduce((sum, share) => sum + 1 - share / excess, 0);
    if (miss < best.miss) best = { chart, excess, miss };
    across.push([stretch.x, width]);
    down.push([stretch.y ?? 1, height]);
    stretch = {
      x: room.width < Infinity ? nextStretch(across, room.width) : 1,
      y: stretch.y && nextStretch(down, room.height),
    };
  }
  return best;
}
