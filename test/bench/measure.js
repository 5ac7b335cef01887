// What every benchmark shares. Machines are noisy, so results are ratios between commands timed in turn in one run.
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { $, fs, which } from 'zx';
import { ROOT } from '../support/paths.js';

// With a socket for stdin, bash may read ~/.bashrc, which would change PATH and add to every time.
$.stdio = ['ignore', 'pipe', 'pipe'];

export const SCALE = Number(process.env.SCALE ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** A folder of simulated input, filled by `simulate` once and kept under build/. */
export async function dataFolder(name, simulate) {
  const folder = join(process.env.BENCH_DATA ?? join(ROOT, 'build/bench'), `${name}-x${SCALE}`);
  if (!fs.existsSync(join(folder, 'SIMULATED'))) {
    console.log(`simulating ${folder}`);
    await fs.emptyDir(folder);
    await simulate(folder);
    await fs.writeFile(join(folder, 'SIMULATED'), '');
  }
  return folder;
}

const isOnPath = (program) => which.sync(program, { nothrow: true }) !== null;

async function timeOnce(folder, command) {
  const peaks = join(folder, 'peaks.txt');
  await fs.writeFile(peaks, '');
  const env = {
    ...process.env,
    PATH: join(ROOT, 'bin') + delimiter + process.env.PATH,
    NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test/bench/record-peak.cjs'))}`,
    PEAKS_FILE: peaks,
  };
  const began = performance.now();
  const { stdout } = await $({ cwd: folder, env, quiet: true })`bash -o pipefail -c ${`(${command}) && times`}`;
  const seconds = (performance.now() - began) / 1000;
  const lines = (await fs.readFile(peaks, 'utf8')).split('\n').filter(Boolean);
  // The last two figures of `times` are the user and the system time of the command's processes.
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpuSeconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  return { seconds, cpuSeconds, peaks: lines.map((line) => line.split('\t')) };
}

/** By Amdahl's law, from how far the elapsed time is above the CPU time shared among all the cores. */
function percentOnOneCore({ seconds, cpuSeconds }) {
  const cores = availableParallelism();
  return (100 * Math.max(0, Math.min(1, ((cores * seconds) / cpuSeconds - 1) / (cores - 1)))).toFixed(0);
}

/**
 * Times `{ label, command, needs, rounds }` entries, interleaved, and prints each one's best time and the peak memory
 * of its Node processes. Returns `{ seconds, megabytes }` for each, or undefined for one that `needs` an absent program.
 */
export async function race(folder, entries) {
  const results = entries.map(({ label, needs = [] }) => {
    const absent = needs.filter((program) => !isOnPath(program));
    if (absent.length === 0) return { seconds: Infinity, peaks: new Map() };
    console.log(`  ${label}: not run, as ${absent.join(' and ')} is not on PATH`);
    return undefined;
  });
  for (let round = 0; round < Math.max(...entries.map(({ rounds = ROUNDS }) => rounds)); round++) {
    for (const [index, { command, rounds = ROUNDS }] of entries.entries()) {
      const result = results[index];
      if (!result || round >= rounds) continue;
      const { seconds, cpuSeconds, peaks } = await timeOnce(folder, command);
      if (seconds < result.seconds) Object.assign(result, { seconds, cpuSeconds });
      for (const [tool, size] of peaks) result.peaks.set(tool, Math.max(result.peaks.get(tool) ?? 0, Number(size)));
    }
  }
  return results.map((result, index) => {
    if (!result) return undefined;
    const memory = [...result.peaks].map(([tool, size]) => `${tool} ${size} MB`).join(', ');
    const time = `${result.seconds.toFixed(3).padStart(8)} s, ${percentOnOneCore(result).padStart(3)}% on one core`;
    console.log(`  ${entries[index].label.padEnd(44)}${time}  ${memory}`);
    return { seconds: result.seconds, megabytes: Math.max(0, ...result.peaks.values()) };
  });
}

/** modkit can need hours. It is stopped after this long, so a ratio against it may be only an upper bound. */
const PEER_SECONDS = Number(process.env.PEER_SECONDS ?? 120);

export const modkitEntry = (command) => ({
  label: `modkit, for ${PEER_SECONDS} s at most`,
  needs: ['modkit'],
  rounds: 1,
  command: `timeout ${PEER_SECONDS} ${command} || test $? = 124`,
});

/** Prints a figure against its target, and fails the run on a miss. NaN means that a peer was absent. */
export function atMost(what, value, limit) {
  const verdict = Number.isNaN(value) ? 'not measured' : value <= limit ? 'met' : 'MISSED';
  console.log(
    `  => ${what}: ${Number.isNaN(value) ? '-' : Number(value.toPrecision(3))} (at most ${limit}: ${verdict})`,
  );
  if (verdict === 'MISSED') process.exitCode = 1;
}

export const ratio = (a, b) => a?.seconds / b?.seconds;
