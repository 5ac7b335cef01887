// Bundles each tool, and each worker script, from dist/ into one file in build/tools/.
// One file starts much sooner than fifty modules. It also runs faster, as V8 folds a `const` of the same module into
// compiled code, but not an imported one. So the bundler must be one that leaves `const` as it is.
import { readdirSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { toolNames } from '../cli/tools.js';

export const LAUNCHER = 'sitepipe';

const fromDist = (path: string): string => JSON.stringify(resolve('dist', path));

/** An old Node would fail on a tool's imports, so those are loaded only after the check. */
const startScript = (name: string, work: string): string => `
  import { dispatch } from ${fromDist('cli/dispatch.js')};
  import { refuseOldNode } from ${fromDist('cli/node-version.js')};
  export async function start() {
    refuseOldNode('${name}');
    await ${work};
  }`;

/** Entry points that have no file, by the prefix of their ids. */
const SCRIPTS: Record<string, (name: string) => string> = {
  start: (name) =>
    startScript(
      name,
      name === LAUNCHER
        ? `dispatch(process.argv.slice(2), {
             toolNames: ${JSON.stringify(toolNames())},
             tool: (tool) => import('./' + tool + '-main.js'),
             launcher: () => import('./${LAUNCHER}-main.js'),
           })`
        : `(await import('./${name}-main.js')).run()`,
    ),
  main: (name) =>
    name === LAUNCHER
      ? `export { launch } from ${fromDist('cli/launcher.js')};
         export { modkitCommandLine } from ${fromDist('cli/modkit/launch.js')};`
      : `import { main } from ${fromDist('cli/main.js')};
         import command from ${fromDist(`commands/${name}.js`)};
         export const run = (argv) => main('${name}', command, argv);`,
};
const SCRIPT_ID = /^(start|main):(.*)/;

/** A bundle has no folder of commands to list, so it gets a module that names them. */
function listOfTools(): string {
  const imports = toolNames().map((name, at) => `import tool${at} from ${fromDist(`commands/${name}.js`)};`);
  return `${imports.join('\n')}
    const tools = new Map([${toolNames()
      .map((name, at) => `['${name}', tool${at}]`)
      .join()}]);
    export const toolNames = () => [...tools.keys()];
    export const loadTool = async (name) => tools.get(name);
    export const loadTools = async () => tools;`;
}

const scripts: Plugin = {
  name: 'scripts',
  resolveId: { filter: { id: SCRIPT_ID }, handler: (id) => id },
  load: {
    filter: { id: [SCRIPT_ID, /dist\/cli\/tools\.js$/] },
    handler: (id) =>
      SCRIPT_ID.test(id)
        ? id.replace(SCRIPT_ID, (_, kind: string, name: string) => SCRIPTS[kind](name))
        : listOfTools(),
  },
};

// zx serves only the demo, so it goes into that bundle and is no dependency of an install.
const PACKAGES = /^(?!start:|main:|#lib|zx\b)[^./]|-main\.js$/;

const bundle = (input: string, name: string): Promise<unknown> =>
  build({
    input,
    platform: 'node',
    external: PACKAGES,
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
    ...[...toolNames(), LAUNCHER].flatMap((name) => [
      bundle(`start:${name}`, name),
      bundle(`main:${name}`, `${name}-main`),
    ]),
    ...workers.map((file) => bundle(`./dist/${file}`, basename(file, '.js'))),
    bundle('./examples/demo.js', 'demo'),
  ]);
}
