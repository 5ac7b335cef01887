// The build, once tsc has compiled lib/ to dist/. It runs in the project's root, and all that it makes goes to build/.
import { copyAssets } from './assets.js';
import { buildKernel } from './kernel.js';
import { buildManual } from './manual.js';
import { removeStaleOutputs } from './stale.js';
import { buildTools } from './tools.js';

removeStaleOutputs('lib', 'dist');
copyAssets();
buildKernel();
await buildTools();
await buildManual();
