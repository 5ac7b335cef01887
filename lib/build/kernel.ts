// Compiles lib/kernel/ to WebAssembly modules in build/, if it has changed.
import { readdirSync, statSync } from 'node:fs';

// Memory is in pages of 64 KiB. It never grows, as that would slow every typed array in the process.
const MODULES = [
  // The 16 MiB that lib/io/kernel.ts hands out, and the kernel's tables.
  { source: 'lib/kernel/index.ts', target: 'build/kernel.wasm', pages: '262' },
  // As lib/kernel/pileup/memory.ts lays it out.
  { source: 'lib/kernel/pileup/index.ts', target: 'build/pileup.wasm', pages: '3840' },
];

export async function buildKernel(): Promise<void> {
  const files = readdirSync('lib/kernel', { recursive: true, encoding: 'utf8' });
  const sources = ['lib/build/kernel.ts', ...files.map((file) => `lib/kernel/${file}`)];
  for (const { source, target, pages } of MODULES) {
    const builtAt = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (sources.every((file) => statSync(file).mtimeMs <= builtAt)) continue;
    const { main } = await import('assemblyscript/asc');
    const flags = `-O3 --noAssert --enable simd --runtime stub --initialMemory ${pages} --maximumMemory ${pages}`;
    const { error } = await main([source, '--outFile', target, ...flags.split(' ')], { stderr: process.stderr });
    if (error) throw error;
  }
}
