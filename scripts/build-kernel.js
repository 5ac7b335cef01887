// Compiles kernel/ to build/kernel.wasm, if it has changed.
import { readdirSync, statSync } from 'node:fs';

const TARGET = 'build/kernel.wasm';
// The 16 MiB that lib/io/kernel.ts hands out, and the kernel's tables. It never grows, as that would slow every typed array in the process.
const PAGES = '262';

const builtAt = statSync(TARGET, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = ['scripts/build-kernel.js', ...readdirSync('kernel').map((file) => `kernel/${file}`)];
if (sources.some((file) => statSync(file).mtimeMs > builtAt)) {
  const { main } = await import('assemblyscript/asc');
  const flags = [
    '-O3',
    '--noAssert',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--initialMemory',
    PAGES,
    '--maximumMemory',
    PAGES,
  ];
  const { error } = await main(['kernel/index.ts', '--outFile', TARGET, ...flags], { stderr: process.stderr });
  if (error) process.exit(1);
}
