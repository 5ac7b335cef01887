import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import t from 'tap';
import { completedPages } from '#lib/build/generated-sections.js';
import { exampleOf } from '#lib/cli/installed.js';
import { toolNames } from '#lib/cli/tools.js';
import { fencedBlocks, PAGES, runExamples } from '../support/examples.js';
import { ROOT } from '../support/paths.js';

t.test('every tool has an executable, an entry in package.json and a page with an example', async (t) => {
  const tools = [...toolNames(), 'sitepipe'].sort();
  const { bin, man } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  t.same(readdirSync(join(ROOT, 'bin')).sort(), tools);
  t.same(bin, Object.fromEntries(tools.map((tool) => [tool, `bin/${tool}`])));
  t.same(
    man.map((path) => `man/${basename(path)}.md`),
    PAGES.slice(1),
    'npm knows every page; if not, run make manual',
  );
  for (const tool of tools) {
    t.ok(existsSync(join(ROOT, `build/man/man1/${tool}.1`)), `${tool}(1) is built`);
    // The first block is run before any other of its page, so it stands by itself.
    const { text } = fencedBlocks(`man/${tool}.1.md`).find(({ mark }) => mark === 'sh');
    t.match(text, tool, `${tool}(1) has an example`);
    t.equal(exampleOf(tool), text, 'which ends its help');
  }
});

t.test('the synopsis and the flags of each page are those of its tool', async (t) => {
  process.chdir(ROOT);
  for (const [path, page] of await completedPages())
    t.ok(readFileSync(path, 'utf8') === page, `${path} is up to date; if not, run make manual`);
});

t.test('each message that the page of problems quotes is in the source', async (t) => {
  const files = readdirSync(join(ROOT, 'lib'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  const source = files.map((file) => readFileSync(join(ROOT, 'lib', file), 'utf8')).join('');
  const quoted = [...readFileSync(join(ROOT, 'man/sitepipe-problems.7.md'), 'utf8').matchAll(/^- `(.*)`:$/gm)];
  t.ok(quoted.length > 20);
  for (const [, words] of quoted) t.ok(source.includes(words), words);
});

t.test('every link leads to a file, and the citation has the version', async (t) => {
  for (const page of PAGES) {
    for (const [, link] of readFileSync(join(ROOT, page), 'utf8').matchAll(/(?:\]\(|src=")([\w./-]+)/g))
      t.ok(existsSync(join(ROOT, dirname(page), link)), `${page}: ${link}`);
  }
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  t.match(readFileSync(join(ROOT, 'CITATION.cff'), 'utf8'), `\nversion: ${version}\n`);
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
