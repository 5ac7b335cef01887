// Makes build/archive/: a folder that needs only Node wherever it is put, and the same as a .tar.gz.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WORKFLOW_FOLDERS } from '../cli/installed.js';
import { version } from '../cli/version.js';
import { licencesOf, vendorPackages } from './vendor.js';

const TARGET = 'build/archive';
const COPIED = [
  'LICENSE',
  'CITATION.cff',
  'README.md',
  'build/assets',
  'build/tools',
  'build/manual.json',
  'build/kernel.wasm',
  'build/pileup.wasm',
];

const name = `sitepipe-${version()}-${process.platform}-${process.arch}`;
const root = join(TARGET, name);
rmSync(TARGET, { recursive: true, force: true });
mkdirSync(join(root, 'bin'), { recursive: true });
for (const path of [...COPIED, ...WORKFLOW_FOLDERS.map((folder) => `examples/${folder}`)])
  cpSync(path, join(root, path), { recursive: true });
// man looks here for the pages of a program in bin/.
cpSync('build/man', join(root, 'share/man'), { recursive: true });
writeFileSync(
  join(root, 'package.json'),
  `${JSON.stringify({ name: 'sitepipe', version: version(), type: 'module' })}\n`,
);

// Shared file systems count files, so each tool's start becomes its executable.
for (const tool of readdirSync('bin')) {
  const start = join(root, 'build/tools', `${tool}.js`);
  const code = readFileSync(start, 'utf8').replace(/\bimport\("\.\//g, 'import("../build/tools/');
  writeFileSync(join(root, 'bin', tool), `#!/usr/bin/env node\n${code}\nawait start();\n`, { mode: 0o755 });
  rmSync(start);
}
writeFileSync(join(root, 'LICENSES-OF-PACKAGES'), licencesOf(await vendorPackages(root)));

execFileSync('tar', ['-czf', `${name}.part`, '--owner=0', '--group=0', '--mode=a+rX', name], {
  cwd: TARGET,
  stdio: 'inherit',
});
renameSync(`${root}.part`, `${root}.tar.gz`);
// The recipes, and `make install`, need not know the version.
symlinkSync(name, join(TARGET, 'sitepipe'));
