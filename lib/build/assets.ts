// Copies into build/assets/ the files that figures and pages read when they are made.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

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
}
