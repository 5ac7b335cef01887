// What `make manual` runs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { completedPages } from './generated-sections.js';

for (const [path, page] of await completedPages()) writeFileSync(path, page);

// npm installs the pages of a pack only if each is listed.
const pages = readdirSync('man').flatMap((file) =>
  file.endsWith('.md') ? [file.replace(/^(.*\.(\d))\.md$/, 'build/man/man$2/$1')] : [],
);
const manifest = { ...(JSON.parse(readFileSync('package.json', 'utf8')) as object), man: pages };
writeFileSync('package.json', `${JSON.stringify(manifest, undefined, 2)}\n`);
