// The bundled font, so that a figure is laid out and drawn alike on every machine.
import { readFileSync } from 'node:fs';
import type * as Fontkit from 'fontkit';
import { requirePackage } from '../io/packages.js';
import { assetPath } from './assets.js';

export function fontFile(isBold: boolean): string {
  return assetPath(`fonts/DejaVuSans${isBold ? '-Bold' : ''}.ttf`);
}

const fonts = new Map<boolean, Fontkit.Font>();

function fontOf(isBold: boolean): Fontkit.Font {
  const { create } = requirePackage('fontkit') as typeof Fontkit;
  const font = fonts.get(isBold) ?? (create(readFileSync(fontFile(isBold))) as Fontkit.Font);
  fonts.set(isBold, font);
  return font;
}

/** In points, without kerning. A letter that the font lacks is given a whole em, as a Chinese one takes. */
export function textWidth(text: string, size: number, isBold = false): number {
  const font = fontOf(isBold);
  let ems = 0;
  for (const letter of text) {
    const code = letter.codePointAt(0) ?? 0;
    ems += font.hasGlyphForCodePoint(code) ? font.glyphForCodePoint(code).advanceWidth / font.unitsPerEm : 1;
  }
  return ems * size;
}

export function lettersNotInFont(text: string): string[] {
  const letters = new Set(text.match(/[^\p{ASCII}]/gu));
  return [...letters].filter((letter) => !fontOf(false).hasGlyphForCodePoint(letter.codePointAt(0) ?? 0));
}
