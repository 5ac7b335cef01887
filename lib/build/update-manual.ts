// What `make manual` runs.
import { writeFileSync } from 'node:fs';
import { completedPages } from './generated-sections.js';

for (const [path, page] of await completedPages()) writeFileSync(path, page);
