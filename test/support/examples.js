// Every fenced block in the README and the manual that is marked `sh` is run, in a folder of simulated data.
// `sh interop` marks one that needs an outside program, and `sh checkout` one that is run in a clone of the project.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.js';
import { workspace } from './shell.js';
import { simulated } from './simulated.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'man'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `man/${file}`),
];

export function fencedBlocks(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(.*)\n([^]*?)^```$/gm);
  return [...blocks].map(([, mark, text]) => ({ mark, text }));
}

/** A page's blocks run in order in one folder. A block marked `output` is what the one before it must print. */
export async function runExamples(t, wantedMark) {
  const data = await simulated(t);
  t.jobs = 2;
  for (const page of PAGES) {
    const blocks = fencedBlocks(page);
    if (!blocks.some(({ mark }) => mark === wantedMark)) continue;
    t.test(page, async (t) => {
      const { folder, attempt } = workspace(t);
      cpSync(data.folder, folder, { recursive: true, preserveTimestamps: true });
      for (const [index, { mark, text }] of blocks.entries()) {
        if (mark !== 'sh' && mark !== wantedMark) continue;
        const { exitCode, stdout, stderr } = await attempt(`set -e\n${text}`);
        t.equal(exitCode, 0, text.split('\n')[0], { stderr });
        const cells = (output) => output.trim().replace(/[ \t]+/g, ' ');
        if (blocks[index + 1]?.mark === 'output')
          t.equal(cells(stdout), cells(blocks[index + 1].text), 'prints what is shown');
      }
    });
  }
}
