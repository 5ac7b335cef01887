import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript';
import typescript from 'typescript-eslint';

// Top to bottom. A folder may import only from those after it.
const SCIENCE = ['plot', 'modbam', 'popgen', 'dmr', 'motif', 'genes', 'stores', 'sites'];
const FOLDERS = ['build', 'commands', 'cli', ...SCIENCE, 'formats', 'table', 'stats', 'io'];
const MAY_TOUCH_PROCESS = ['build', 'commands', 'cli', 'io'];

function folderRules(folder, depth) {
  const isPure = !MAY_TOUCH_PROCESS.includes(folder);
  // cli/ serves every tool alike, so it knows no science.
  const barred = [...FOLDERS.slice(0, depth), ...(folder === 'cli' ? SCIENCE : [])];
  return {
    files: [`lib/${folder}/**/*.ts`],
    rules: {
      'layout/barred-folders': ['error', ...barred],
      'no-restricted-imports': ['error', { paths: isPure ? ['node:process', 'node:child_process'] : [] }],
      'no-restricted-globals': ['error', 'console', ...(isPure ? ['process'] : [])],
    },
  };
}

/** The modules of our own that a file imports, statically, dynamically or only for their types. */
function importsOf(file, text = readFileSync(file, 'utf8')) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')), offset: pos }));
}

const knownImports = new Map();

/** A chain of imports from one file to another, if there is one. */
function chainTo(target, file, seen) {
  if (file === target) return [file];
  if (seen.has(file) || !ts.sys.fileExists(file)) return undefined;
  seen.add(file);
  if (!knownImports.has(file)) knownImports.set(file, importsOf(file));
  for (const { path } of knownImports.get(file)) {
    const chain = chainTo(target, path, seen);
    if (chain) return [file, ...chain];
  }
  return undefined;
}

const inLib = (path) => relative(resolve(dirname(fileURLToPath(import.meta.url)), 'lib'), path);

/** A rule that reports each import for which `problemWith(path, context)` has a message. */
function importRule(problemWith) {
  const check = (context) => {
    for (const { path, offset } of importsOf(context.filename, context.sourceCode.text)) {
      const message = problemWith(path, context);
      if (message) context.report({ loc: context.sourceCode.getLocFromIndex(offset), message });
    }
  };
  return { meta: { schema: false }, create: (context) => ({ Program: () => check(context) }) };
}

// The usual plugin's rule against cycles passes over imports of types, which tangle a design just as much.
const layout = {
  rules: {
    'no-cycles': importRule((path, { filename }) => {
      const chain = chainTo(filename, path, new Set());
      return chain && `this import closes a cycle: ${chain.map(inLib).join(', ')}`;
    }),
    'barred-folders': importRule((path, { filename, options }) => {
      const [own, other] = [filename, path].map((file) => inLib(file).split('/')[0]);
      return options.includes(other) && `lib/${own} may not import from lib/${other}`;
    }),
  },
};

export default defineConfig(
  { ignores: ['dist', 'build', 'demo', '.tap'] },
  {
    files: ['**/*.{js,cjs}', 'bin/!(*.*)'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
  },
  { files: ['lib/plot/browser/*.js'], languageOptions: { globals: { ...globals.browser, vega: 'readonly' } } },
  {
    files: ['lib/**/*.ts'],
    ignores: ['lib/kernel/**'],
    extends: [js.configs.recommended, typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }] },
  },
  // AssemblyScript's types are its own compiler's to check, and its integers have 64 bits.
  {
    files: ['lib/kernel/**/*.ts'],
    extends: [js.configs.recommended, typescript.configs.strict],
    rules: { 'no-loss-of-precision': 'off' },
  },
  { files: ['lib/**/*.ts'], plugins: { layout }, rules: { 'layout/no-cycles': 'error' } },
  FOLDERS.map(folderRules),
);
