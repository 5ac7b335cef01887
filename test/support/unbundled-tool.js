#!/usr/bin/env node
// `make coverage` links this under each tool's name. It runs the tool from dist/, whose source maps lead back to lib/.
import { basename } from 'node:path';
import { main } from '#lib/cli/main.js';
import { refuseOldNode } from '#lib/cli/node-version.js';

const name = basename(process.argv[1]);
refuseOldNode(name);
await main(name, (await import(`#lib/commands/${name}.js`)).default);
