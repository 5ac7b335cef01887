// node test/run.js FILE|FOLDER... runs test files, each in a process of its own, as many at a time as there are cores.
// `npx tap FILE` runs the same files with a fuller report, but its loaders cost each file more than most spend on testing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

const TIMEOUT_SECONDS = 1800;
/** The line with which tap ends a file that ran to its end. */
const TOTALS = /^# \{ total: \d+, pass: (\d+).*?(?:skip: (\d+))? \}$/m;
// Started from another test, tap would inherit that one's settings and leave out its totals.
const inherited = Object.entries(process.env).filter(([name]) => !/^_?TAP/.test(name));
const ENVIRONMENT = { ...Object.fromEntries(inherited), TAP_TIMEOUT: TIMEOUT_SECONDS };

function testsIn(path) {
  if (!statSync(path).isDirectory()) return [join(path)];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.test.js'));
  return names.sort().map((name) => join(path, name));
}

async function runFile(file) {
  const child = spawn(process.execPath, [file], {
    env: ENVIRONMENT,
    stdio: ['ignore', 'pipe', 'pipe'],
    // tap's own timer cannot fire in a test that is stuck in a loop.
    timeout: 1000 * (TIMEOUT_SECONDS + 10),
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [code, signal] = await once(child, 'close');
  const [, passed = 0, skipped = 0] = TOTALS.exec(output) ?? [];
  const isOk = code === 0 && Number(passed) + Number(skipped) > 0;
  return { isOk, passed: Number(passed), skipped: Number(skipped), output, ending: signal ?? `exit code ${code}` };
}

const secondsSince = (start) => ((performance.now() - start) / 1000).toFixed(1);
const files = [...new Set(process.argv.slice(2).flatMap(testsIn))];
const waiting = [...files];
const total = { passed: 0, skipped: 0, failedFiles: [] };

async function runWaiting() {
  for (let file = waiting.shift(); file !== undefined; file = waiting.shift()) {
    const start = performance.now();
    const { isOk, passed, skipped, output, ending } = await runFile(file);
    total.passed += passed;
    total.skipped += skipped;
    console.log(`${isOk ? 'ok  ' : 'FAIL'} ${secondsSince(start).padStart(6)} s  ${file}`);
    if (isOk) continue;
    total.failedFiles.push(file);
    console.log(`${output.replace(/^ *ok \d+ .*\n/gm, '')}${file} ended with ${ending}\n`);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, runWaiting));
const { passed, skipped, failedFiles } = total;
console.log(
  `\n${passed} assertions passed and ${skipped} were skipped, in ${files.length} files and ${secondsSince(0)} s.`,
);
if (failedFiles.length > 0) console.log(`These files failed: ${failedFiles.join(' ')}`);
if (failedFiles.length > 0 || files.length === 0) process.exitCode = 1;
