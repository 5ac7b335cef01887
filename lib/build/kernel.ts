// Compiles lib/kernel/ to WebAssembly modules in build/, if it has changed.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

// The compiler is run and not imported: its declarations redefine arrays for the whole project, so that `at` never fails.
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';

// Memory is in pages of 64 KiB. It never grows, as that would slow every typed array in the process.
const MODULES = [
  // The 16 MiB that lib/io/kernel.ts hands out, and the kernel's tables.
  { source: 'lib/kernel/index.ts', target: 'build/kernel.wasm', pages: '262' },
  // As lib/kernel/pileup/memory.ts lays it out.
  { source: 'lib/kernel/pileup/index.ts', target: 'build/pileup.wasm', pages: '3840' },
];

export function buildKernel(): void {
  const files = readdirSync('lib/kernel', { recursive: true, encoding: 'utf8' });
  const sources = ['lib/build/kernel.ts', ...files.map((file) => `lib/kernel/${file}`)];
  for (const { source, target, pages } of MODULES) {
    const builtAt = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (sources.every((file) => statSync(file).mtimeMs <= builtAt)) continue;
    const flags = `-O3 --noAssert --enable simd --runtime stub --initialMemory ${pages} --maximumMemory ${pages}`;
    execFileSync(process.execPath, [COMPILER, source, '--outFile', target, ...flags.split(' ')], { stdio: 'inherit' });
  }
}
