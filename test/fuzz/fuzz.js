import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const ROUND = fileURLToPath(new URL('round.js', import.meta.url));
// A round collects a small heap very often, and the collector's helper threads then cost more than they save.
const NODE_FLAGS = ['--max-old-space-size=512', '--single-threaded-gc'];
/** A case takes milliseconds, but the machine may be busy. */
const HANG_MS = 120_000;

/**
 * Runs cases `from` up to `to` of a parser, or up to one that ends the process. A case depends only on its parser and
 * number. `isPlain` does without the kernel, and `keep` names a folder in which the last case's files stay.
 */
export async function fuzz(parser, { from, to, isPlain = false, keep }) {
  const folder = keep ?? mkdtempSync(join(tmpdir(), 'sitepipe-fuzz-'));
  const settings = JSON.stringify({ parser, from, to, isPlain, folder });
  const child = spawn(process.execPath, [...NODE_FLAGS, ROUND, settings], {
    env: { PATH: process.env.PATH },
  });
  const closed = once(child, 'close');
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  const tally = { cases: 0, refused: 0, seconds: 0, findings: [] };
  let stderr = '';
  let running;
  child.stderr.on('data', (text) => (stderr += text));
  for await (const line of createInterface(child.stdout)) {
    const message = JSON.parse(line);
    watchdog.refresh();
    if (message.problem) tally.findings.push({ ...running, problem: message.problem });
    running = message.isDone ? undefined : message;
    if (running) tally.cases++;
    if (message.isRefused) tally.refused++;
    tally.seconds = message.seconds ?? tally.seconds;
  }
  const [code] = await closed;
  clearTimeout(watchdog);
  if (!keep) rmSync(folder, { recursive: true, force: true });
  if (tally.cases === 0) throw new Error(`${parser} could not start: ${stderr}`);
  if (code !== 0) tally.findings.push({ ...running, problem: child.killed ? 'it hung' : `it crashed: ${stderr}` });
  return tally;
}
