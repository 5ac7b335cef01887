// Copies into build/assets/ the files that figures and pages read when they are made.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { create, type Font } from 'fontkit';
import { fontFile, widthsFileOf } from '../plot/font.js';

/** These are an eighth of their package, which an install therefore does without. */
const FONT_FILES = ['ttf/DejaVuSans.ttf', 'ttf/DejaVuSans-Bold.ttf', 'LICENSE'];

export function copyAssets(): void {
  rmSync('build/assets', { recursive: true, force: true });
  cpSync('lib/plot/browser', 'build/assets', { recursive: true });
  const vegaFile = (path: string): string => readFileSync(new URL(path, import.meta.resolve('vega')), 'utf8');
  const vega = vegaFile('vega.min.js').replace(/^\/\/# sourceMappingURL=.*$/m, '');
  writeFileSync('build/assets/vega.js', `/* Vega. ${vegaFile('../LICENSE')} */\n${vega}`);
  for (const file of FONT_FILES)
    cpSync(fileURLToPath(import.meta.resolve(`dejavu-fonts-ttf/${file}`)), `build/assets/fonts/${basename(file)}`);
  for (const path of [false, true].map(fontFile)) {
    const font = create(readFileSync(path)) as Font;
    const codes = font.characterSet.filter((code) => font.hasGlyphForCodePoint(code));
    const widths = codes.map((code) => [code, font.glyphForCodePoint(code).advanceWidth / font.unitsPerEm]);
    writeFileSync(widthsFileOf(path), JSON.stringify(Object.fromEntries(widths)));
  }
}
