// Bundles each tool, and each worker script, from dist/ into one file in build/tools/.
// One file starts much sooner than fifty modules. It also runs faster, as V8 folds a `const` of the same module into
// compiled code, but not an imported one. So the bundler must be one that leaves `const` as it is.
import { readdirSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'rolldown';
import { toolNames } from '#lib/cli/tools.js';

const TOOL = 'tool:';

const startScript = (name) => `
  import { main } from ${JSON.stringify(resolve('dist/cli/main.js'))};
  import command from ${JSON.stringify(resolve(`dist/commands/${name}.js`))};
  export const start = (argv) => main('${name}', command, argv);`;

const startScripts = {
  name: 'start scripts',
  resolveId: { filter: { id: /^tool:/ }, handler: (id) => id },
  load: { filter: { id: /^tool:/ }, handler: (id) => startScript(id.slice(TOOL.length)) },
};

const bundle = (input, name) =>
  build({
    input,
    platform: 'node',
    external: /^(?!tool:)[^./]/,
    plugins: [startScripts],
    output: { file: `build/tools/${name}.js`, format: 'esm' },
  });

// Side by side with the tools, a worker is still found at `./NAME-worker.js` from the code that starts it.
const workers = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('-worker.js'));

rmSync('build/tools', { recursive: true, force: true });
await Promise.all([
  ...toolNames().map((name) => bundle(TOOL + name, name)),
  ...workers.map((file) => bundle(`./dist/${file}`, basename(file, '.js'))),
]);
