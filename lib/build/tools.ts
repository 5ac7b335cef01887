// Bundles each tool, and each worker script, from dist/ into one file in build/tools/.
// One file starts much sooner than fifty modules. It also runs faster, as V8 folds a `const` of the same module into
// compiled code, but not an imported one. So the bundler must be one that leaves `const` as it is.
import { readdirSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { toolNames } from '../cli/tools.js';

const fromDist = (path: string): string => JSON.stringify(resolve('dist', path));

/** Entry points that have no file, by the prefix of their ids. */
const SCRIPTS: Record<string, (name: string) => string> = {
  // An old Node would fail on the tool's imports, so the tool is loaded only after the check.
  start: (name) => `
    import { refuseOldNode } from ${fromDist('cli/node-version.js')};
    export async function start(argv) {
      refuseOldNode('${name}');
      await (await import('./${name}-main.js')).run(argv);
    }`,
  main: (name) => `
    import { main } from ${fromDist('cli/main.js')};
    import command from ${fromDist(`commands/${name}.js`)};
    export const run = (argv) => main('${name}', command, argv);`,
};
const SCRIPT_ID = /^(start|main):(.*)/;

const scripts: Plugin = {
  name: 'scripts',
  resolveId: { filter: { id: SCRIPT_ID }, handler: (id) => id },
  load: {
    filter: { id: SCRIPT_ID },
    handler: (id) => id.replace(SCRIPT_ID, (_, kind: string, name: string) => SCRIPTS[kind](name)),
  },
};

const bundle = (input: string, name: string): Promise<unknown> =>
  build({
    input,
    platform: 'node',
    external: /^(?!start:|main:)[^./]|-main\.js$/,
    makeAbsoluteExternalsRelative: false,
    plugins: [scripts],
    output: { file: `build/tools/${name}.js`, format: 'esm' },
  });

export async function buildTools(): Promise<void> {
  // Side by side with the tools, a worker is still found at `./NAME-worker.js` from the code that starts it.
  const files = readdirSync('dist', { recursive: true, encoding: 'utf8' });
  const workers = files.filter((file) => file.endsWith('-worker.js'));
  rmSync('build/tools', { recursive: true, force: true });
  await Promise.all([
    ...toolNames().flatMap((name) => [bundle(`start:${name}`, name), bundle(`main:${name}`, `${name}-main`)]),
    ...workers.map((file) => bundle(`./dist/${file}`, basename(file, '.js'))),
  ]);
}
