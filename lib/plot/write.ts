// Writes a page in the format asked for: HTML, or an image of its figures.
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { openBinarySink, writeText } from '../io/write/output.js';
import { drainInto } from '../io/write/sink.js';
import { lettersNotInFont } from './font.js';
import { toHtml } from './html.js';
import { feasibleDpi, toJpeg, toPdf, toPng } from './image.js';
import { figuresOf, type Page, pageOf } from './page.js';
import { drawSvg } from './svg.js';

export const FORMATS = ['html', 'svg', 'png', 'jpg', 'pdf'] as const;
export type Format = (typeof FORMATS)[number];
export const DEFAULT_DPI = 300;
const LONGEST_NAME = 100;

export interface Destination {
  readonly path: string;
  readonly format: Format;
  readonly dpi: number;
  /** Write only the figures of this name. */
  readonly figure?: string;
}

/** The format that a file's name asks for, if any. */
export function formatOfName(path: string): Format | undefined {
  const ending = /\.(\w+)$/.exec(path.toLowerCase().replace(/(?<=\.(html|svg))\.gz$/, ''))?.[1];
  const usual = ending === 'jpeg' ? 'jpg' : ending === 'htm' ? 'html' : ending;
  return FORMATS.find((format) => format === usual);
}

/** For a chart beside a tool's main output. It is HTML unless the file's name asks for an image. */
export function chartFile(path: string): Destination {
  return { path, format: formatOfName(path) ?? 'html', dpi: DEFAULT_DPI };
}

/** A page that says it is empty has none of its usual figures, and stays as it is. */
function withOnly(page: Page, name: string): Page {
  const blocks = figuresOf(page).filter((figure) => figure.name === name);
  return blocks.length > 0 ? { ...page, sections: [{ blocks }] } : page;
}

/** Writes each figure to a file of its own: that of the destination, with the figure's name before the ending. */
export async function writeEachFigure(page: Page, destination: Destination, report: Reporter): Promise<void> {
  const taken = new Set<string>();
  for (const figure of figuresOf(page)) {
    const safe = figure.name.replace(/[^\p{L}\p{N}_+-]/gu, '_').slice(0, LONGEST_NAME);
    let name = safe;
    // Some file systems ignore case.
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${safe}_${copy}`;
    taken.add(name.toLowerCase());
    const path = destination.path.replace(/\.\w+$/, (ending) => `_${name}${ending}`);
    await writePage(pageOf(page.title, figure), { ...destination, path }, report);
  }
}

export async function writePage(whole: Page, destination: Destination, report: Reporter): Promise<void> {
  const { path, format, figure } = destination;
  const page = figure === undefined ? whole : withOnly(whole, figure);
  if (format === 'html') return writeText(await toHtml(page), path);
  const drawing = await drawSvg(figuresOf(page).map(({ chart }) => chart));
  if (format === 'svg') return writeText(drawing.svg, path);

  const lacking = lettersNotInFont(drawing.svg);
  if (lacking.length > 0) report.warn(`the font lacks ${listSome(lacking)}, so boxes are drawn; write SVG or HTML`);
  const sink = openBinarySink(path);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    if (format === 'pdf') yield await toPdf(drawing);
    else yield (format === 'png' ? toPng : toJpeg)(drawing, feasibleDpi(drawing, destination.dpi, report));
  }
  await drainInto(sink, bytes());
}
