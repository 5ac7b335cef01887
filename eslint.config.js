import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Top to bottom. A folder may import from its own layer and those below it.
const LAYERS = [
  ['build'],
  ['commands'],
  ['cli'],
  ['sites', 'dmr', 'modbam', 'popgen', 'motif', 'genes', 'plot', 'stores'],
  ['formats'],
  ['table'],
  ['stats'],
  ['io'],
];
const MAY_TOUCH_PROCESS = ['build', 'commands', 'cli', 'io'];

function layerRules(folder, above) {
  const isPure = !MAY_TOUCH_PROCESS.includes(folder);
  const upward = `^(\\.\\./)+(${above.join('|')})/`;
  const message = `lib/${folder} may import only from its own layer and those below it`;
  return {
    files: [`lib/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: upward, message }], paths: isPure ? ['node:process', 'node:child_process'] : [] },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${upward.replaceAll('/', '\\x2f')}/]`, message },
      ],
      'no-restricted-globals': ['error', 'console', ...(isPure ? ['process'] : [])],
    },
  };
}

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
  LAYERS.flatMap((folders, depth) => folders.map((folder) => layerRules(folder, LAYERS.slice(0, depth).flat()))),
);
