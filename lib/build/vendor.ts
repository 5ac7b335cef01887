// Bundles the packages that the tools load, so that the archive has some thirty files in place of thousands.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';

/** How a bundle of a tool asks for a package. The group is its name. */
const IMPORTED = /\bimport\("(?!node:|\.)([^"]+)"\)/g;
const REQUIRED = /\brequirePackage\("(?!node:)([^"]+)"\)/g;
/** resvg's compiled code, of which npm has installed that for this machine. */
const NATIVE = /^@resvg\/resvg-js-|\.node$/;
const UNICODE_TABLE = 'node_modules/unicode-properties/data.trie';
/** These are copied in by other steps of the build. */
const OTHER_PACKAGES = ['dejavu-fonts-ttf', 'vega', 'zx'];

const fileNameOf = (name: string): string => name.replace(/^@/, '').replaceAll('/', '-');

/** Rewrites the tools in `root`, which is the archive's folder, to load their packages from there. Gives those packages' folders. */
export async function vendorPackages(root: string): Promise<string[]> {
  const [imported, required] = [new Set<string>(), new Set<string>()];
  for (const file of readdirSync(join(root, 'build/tools')).map((name) => join(root, 'build/tools', name))) {
    const code = readFileSync(file, 'utf8');
    for (const [, name] of code.matchAll(REQUIRED)) required.add(name);
    for (const [, name] of code.matchAll(IMPORTED)) imported.add(name);
    writeFileSync(
      file,
      code.replace(IMPORTED, (_, name: string) => `import("../vendor/${fileNameOf(name)}.js")`),
    );
  }

  const common = { platform: 'node', external: NATIVE, logLevel: 'silent' } as const;
  const results = await Promise.all([
    // Together, so that Vega and Vega-Lite share their code.
    build({
      ...common,
      input: Object.fromEntries([...imported].map((name) => [fileNameOf(name), name])),
      output: { dir: join(root, 'build/vendor'), format: 'esm' },
    }),
    // `require` takes a single file for a package.
    ...[...required].map((name) =>
      build({
        ...common,
        input: createRequire(import.meta.url).resolve(name),
        output: { file: join(root, 'node_modules', `${name}.js`), format: 'cjs' },
      }),
    ),
  ]);
  // pdfkit's parser of fonts reads this table from the folder of its code.
  cpSync(UNICODE_TABLE, join(root, 'build/vendor/data.trie'));
  const natives = readdirSync('node_modules/@resvg').filter((name) => name.startsWith('resvg-js-'));
  for (const name of natives)
    cpSync(createRequire(import.meta.url).resolve(`@resvg/${name}`), join(root, 'node_modules/@resvg', `${name}.node`));

  const modules = results.flatMap(({ output }) =>
    output.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : [])),
  );
  const folders = modules.flatMap((id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? []);
  return [...new Set([...folders, ...OTHER_PACKAGES.map((name) => join(process.cwd(), 'node_modules', name))])].filter(
    existsSync,
  );
}

/** The name, version and licence of each package, with the licence's text where the package has it. */
export function licencesOf(folders: readonly string[]): string {
  const notices = folders.map((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Partial<Record<string, string>>;
    const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name));
    const texts = files.map((name) => readFileSync(join(folder, name), 'utf8').trim());
    const title = `${manifest.name ?? folder} ${manifest.version ?? ''}, under ${manifest.license ?? 'the licence below'}`;
    return [`${title}\n${'='.repeat(title.length)}`, ...texts].join('\n\n');
  });
  return `sitepipe includes these packages. The source of each is on npm, under its name and version.\n\n${notices.sort().join('\n\n\n')}\n`;
}
