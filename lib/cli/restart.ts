// Each WebAssembly instance reserves 10 GB of addresses, unless Node is started with a flag that makes it a little slower.
// So under `ulimit -v`, and only there, a tool starts itself again with that flag, and waits.
import fs from 'node:fs';
import { addressLimit, addressLimitProblem } from '../io/address-limit.js';
import { InputError } from '../io/errors.js';
import { SIGNALS } from '../io/write/staging.js';

const FLAG = '--disable-wasm-trap-handler';
const WASM_PAGE_BYTES = 1 << 16;
/** A library's instance reserves all that it may grow to, so it is held to this share of the limit. */
const WASM_SHARE = 1 / 6;
/** Our own largest module has 3,840 pages. */
const WASM_PAGES = { least: 4096, most: 1 << 16 };
/** How V8 and the C library end a process that can get no more memory. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGSEGV', 'SIGILL', 'SIGBUS'];

/** The limit, if it calls for a restart. */
export function limitToRestartUnder(): number | undefined {
  return [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ').includes(FLAG) ? undefined : addressLimit();
}

/** The files and pipes that are open, such as those of `<(…)`, each under its own number. */
function openDescriptors(): (number | 'ignore')[] {
  const open = fs.readdirSync('/proc/self/fd').map(Number);
  const isPassed = (fd: number): boolean => {
    try {
      return !fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith('anon_inode:');
    } catch {
      return false;
    }
  };
  return Array.from({ length: Math.max(...open) + 1 }, (_, fd) => (isPassed(fd) ? fd : 'ignore'));
}

/** Runs this same command line in a child, and returns its exit code. */
export async function restart(limit: number): Promise<number> {
  const { spawn } = await import('node:child_process');
  const share = Math.floor((limit * WASM_SHARE) / WASM_PAGE_BYTES);
  const pages = Math.min(WASM_PAGES.most, Math.max(WASM_PAGES.least, share));
  const flags = [...process.execArgv, FLAG, `--wasm-max-mem-pages=${pages}`];
  // glibc would reserve 64 MiB for each thread's own arena.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], { stdio: openDescriptors(), env });
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, passOn);
  const ending = await new Promise<number | NodeJS.Signals>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => {
      resolve(signal ?? code ?? 1);
    });
  });
  for (const signal of SIGNALS) process.off(signal, passOn);
  if (typeof ending === 'number') return ending;
  if (CRASHES.includes(ending)) throw new InputError(addressLimitProblem(limit, `Node ended with ${ending}`));
  process.kill(process.pid, ending);
  return 1;
}
