// Writes a page in the format asked for: HTML, or an image of its figures.
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { makeFolder } from '../io/write/folder-files.js';
import { openBinarySink, writeText } from '../io/write/output.js';
import { drainInto } from '../io/write/sink.js';
import { Fitter, isSized, type Style } from './fit.js';
import { lettersNotInFont } from './font.js';
import { toHtml } from './html.js';
import { feasibleDpi, toJpeg, toPdf, toPng } from './image.js';
import { figuresOf, type Page, pageOf } from './page.js';
import { fileNamePart } from './parts.js';
import { drawSvg, type Fitted } from './svg.js';

export const FORMATS = ['html', 'svg', 'png', 'jpg', 'pdf'] as const;
export type Format = (typeof FORMATS)[number];
export const DEFAULT_DPI = 300;

export interface Destination extends Style {
  readonly path: string;
  readonly format: Format;
  readonly dpi: number;
  /** A folder to make before writing. */
  readonly folder?: string;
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
    const safe = fileNamePart(figure.name);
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
  if (destination.folder !== undefined) makeFolder(destination.folder);
  const fitter = new Fitter(destination, report);
  if (format === 'html') {
    const html = await toHtml(page, fitter);
    fitter.checkColors();
    return writeText(html, path);
  }
  const charts: Fitted[] = [];
  for (const { plot } of figuresOf(page)) charts.push(await fitter.fit(plot));
  fitter.checkColors();
  const drawing = await drawSvg(charts, format === 'svg' && isSized(destination) ? 'pt' : '');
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
