// Bundles each tool, and each worker script, from dist/ into one file in build/tools/.
// One file starts much sooner than fifty modules, and V8 does not inline a constant that is imported from another module.
import { readdirSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { toolNames } from '#lib/cli/tools.js';

const startScript = (name) => `
  import { main } from './cli/main.js';
  import command from './commands/${name}.js';
  export const start = (argv) => main('${name}', command, argv);`;

const startScripts = {
  name: 'start scripts',
  setup(bundler) {
    bundler.onResolve({ filter: /^tool:/ }, ({ path }) => ({ path: path.slice('tool:'.length), namespace: 'tool' }));
    bundler.onLoad({ filter: /./, namespace: 'tool' }, ({ path }) => ({
      contents: startScript(path),
      resolveDir: resolve('dist'),
    }));
  },
};

// Side by side with the tools, a worker is still found at `./NAME-worker.js` from the code that starts it.
const workers = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('-worker.js'));

rmSync('build/tools', { recursive: true, force: true });
await build({
  entryPoints: [
    ...toolNames().map((name) => ({ in: `tool:${name}`, out: name })),
    ...workers.map((file) => ({ in: `./dist/${file}`, out: basename(file, '.js') })),
  ],
  outdir: 'build/tools',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  minifySyntax: true,
  plugins: [startScripts],
  logLevel: 'warning',
});
