import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { toolNames } from '#lib/cli/tools.js';
import { fencedBlocks, PAGES, runExamples } from '../support/examples.js';
import { ROOT } from '../support/paths.js';

t.test('every tool has an executable, an entry in package.json and a page with an example', async (t) => {
  const tools = [...toolNames(), 'sitepipe'].sort();
  const { bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  t.same(readdirSync(join(ROOT, 'bin')).sort(), tools);
  t.same(bin, Object.fromEntries(tools.map((tool) => [tool, `bin/${tool}`])));
  for (const tool of tools) {
    t.ok(existsSync(join(ROOT, `build/man/man1/${tool}.1`)), `${tool}(1) is built`);
    t.ok(
      fencedBlocks(`man/${tool}.1.md`).some(({ mark, text }) => mark === 'sh' && text.includes(tool)),
      `${tool}(1) has an example`,
    );
  }
});

t.test('no example escapes the tests by its mark, and no page refers to one that is absent', async (t) => {
  const known = ['sh', 'sh interop', 'sh checkout', 'output', 'text', 'ts', 'ini', 'json', 'groovy'];
  for (const page of PAGES) {
    for (const { mark } of fencedBlocks(page)) t.ok(known.includes(mark), `${page}: ${mark}`);
    const references = readFileSync(join(ROOT, page), 'utf8').matchAll(/\b([a-z][a-z-]+)\(([157])\)/g);
    for (const [, name, section] of references)
      t.ok(PAGES.includes(`man/${name}.${section}.md`), `${page}: ${name}(${section})`);
  }
});

t.test('examples', (t) => runExamples(t, 'sh'));
