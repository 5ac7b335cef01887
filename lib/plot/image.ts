// SVG to PNG, JPEG and PDF, with no browser.
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import type * as Resvg from '@resvg/resvg-js';
import type * as Jpeg from 'jpeg-js';
import { requirePackage } from '../io/packages.js';
import type { Reporter } from '../io/reporter.js';
import { fontFile } from './font.js';
import type { Drawing } from './svg.js';
import { FONT, POINTS_PER_INCH } from './theme.js';

const MOST_PIXELS = 40e6;
const LONGEST_SIDE = 65_000;
const INCHES_PER_METRE = 39.3701;

/** The resolution asked for, unless the image would be too large for memory or for JPEG. */
export function feasibleDpi({ width, height }: Drawing, dpi: number, report: Reporter): number {
  const scale = Math.min(Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  const most = Math.max(1, Math.floor(scale * POINTS_PER_INCH));
  if (most < dpi) report.note(`the figure is large, so it is drawn at ${most} dpi; PDF and SVG keep all its detail`);
  return Math.min(dpi, most);
}

function rasterise({ svg }: Drawing, dpi: number): Resvg.RenderedImage {
  const resvg = requirePackage('@resvg/resvg-js') as typeof Resvg;
  return new resvg.Resvg(svg, {
    background: 'white',
    fitTo: { mode: 'zoom', value: dpi / POINTS_PER_INCH },
    font: { fontFiles: [fontFile(false), fontFile(true)], loadSystemFonts: false, defaultFontFamily: FONT },
    logLevel: 'off',
  }).render();
}

// Journals read an image's printed size from its resolution, which neither encoder records.
export function toPng(drawing: Drawing, dpi: number): Buffer {
  const AFTER_HEADER = 33;
  const chunk = Buffer.from('\0\0\0\x09pHYsxxxxyyyy\x01crc.', 'latin1');
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_PER_METRE), at);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  const png = rasterise(drawing, dpi).asPng();
  return Buffer.concat([png.subarray(0, AFTER_HEADER), chunk, png.subarray(AFTER_HEADER)]);
}

export function toJpeg(drawing: Drawing, dpi: number): Buffer {
  const [QUALITY, JFIF_UNITS, DOTS_PER_INCH] = [92, 13, 1];
  const { pixels, width, height } = rasterise(drawing, dpi);
  const { data } = (requirePackage('jpeg-js') as typeof Jpeg).encode({ data: pixels, width, height }, QUALITY);
  data[JFIF_UNITS] = DOTS_PER_INCH;
  for (const at of [1, 3]) data.writeUInt16BE(dpi, JFIF_UNITS + at);
  return data;
}

type SvgToPdf = (
  document: PDFKit.PDFDocument,
  svg: string,
  x: number,
  y: number,
  options: { assumePt: boolean; fontCallback(family: string, isBold: boolean): string },
) => void;

export async function toPdf({ svg, width, height }: Drawing): Promise<Buffer> {
  const { default: PdfDocument } = await import('pdfkit');
  // A fixed date, so that equal input gives equal bytes.
  const info = { Creator: 'sitepipe', CreationDate: new Date(0) };
  const document = new PdfDocument({ size: [width, height], margin: 0, font: fontFile(false), info });
  const draw = requirePackage('svg-to-pdfkit') as SvgToPdf;
  draw(document, svg, 0, 0, { assumePt: true, fontCallback: (_, isBold) => fontFile(isBold) });
  document.end();
  return buffer(document);
}
