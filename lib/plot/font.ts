// The bundled font, so that a figure is laid out and drawn alike on every machine.
import { readFileSync } from 'node:fs';
import { assetPath } from './assets.js';

export function fontFile(isBold: boolean): string {
  return assetPath(`fonts/DejaVuSans${isBold ? '-Bold' : ''}.ttf`);
}

/** The build lists each letter's width in ems, by its code point. That loads ten times as fast as a parser of fonts. */
export const widthsFileOf = (font: string): string => font.replace(/\.ttf$/, '.widths.json');
type Widths = Partial<Record<number, number>>;

const loaded = new Map<boolean, Widths>();

function widthsOf(isBold: boolean): Widths {
  const widths = loaded.get(isBold) ?? (JSON.parse(readFileSync(widthsFileOf(fontFile(isBold)), 'utf8')) as Widths);
  loaded.set(isBold, widths);
  return widths;
}

/** In points, without kerning. A letter that the font lacks is given a whole em, as a Chinese one takes. */
export function textWidth(text: string, size: number, isBold = false): number {
  const widths = widthsOf(isBold);
  let ems = 0;
  for (const letter of text) ems += widths[letter.codePointAt(0) ?? 0] ?? 1;
  return ems * size;
}

export function lettersNotInFont(text: string): string[] {
  const letters = new Set(text.match(/[^\p{ASCII}]/gu));
  return [...letters].filter((letter) => widthsOf(false)[letter.codePointAt(0) ?? 0] === undefined);
}
