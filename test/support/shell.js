// Runs the tools as a user does.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
// Under tap's loaders, Node 26 does not find what `zx` itself passes on from here.
import { $ } from 'zx/core';
import { ROOT } from './paths.js';

/** `make coverage` names a folder of tools that are not bundled. */
const TOOLS = join(ROOT, process.env.TOOLS_FOLDER ?? 'bin');
const env = { ...process.env, PATH: TOOLS + delimiter + process.env.PATH };

/** A folder that holds `files` and lasts as long as test `t`, with ways to run commands in it. */
export function workspace(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sitepipe-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);

  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  for (const [name, content] of Object.entries(files)) write(name, content);

  /** Starts a command, and gives zx's handle on it. tap would put its loaders into every tool through NODE_OPTIONS. */
  function start(command) {
    const shell = $({ cwd: folder, env, nothrow: true, quiet: true, stdio: ['ignore', 'pipe', 'pipe'] });
    return shell`exec env -u NODE_OPTIONS bash -o pipefail -c ${command}`;
  }

  /** Gives `{ stdout, stderr, exitCode }`, however the command ends. */
  async function attempt(command) {
    const running = start(command);
    // zx decodes each chunk by itself, which spoils a letter that lies in two.
    for (const stream of [running.stdout, running.stderr]) stream.setEncoding('utf8');
    const { stdout, stderr, exitCode } = await running;
    return { stdout, stderr, exitCode };
  }

  /** Gives the stdout of a command that must succeed. */
  async function run(command) {
    const { stdout, stderr, exitCode } = await attempt(command);
    if (exitCode !== 0) throw new Error(`exit ${exitCode} from: ${command}\n${stderr}`);
    return stdout;
  }

  /** Asserts that a command fails with one line on stderr. */
  async function refuses(command, message, expectedCode = 1) {
    const { stderr, exitCode } = await attempt(command);
    t.equal(exitCode, expectedCode, `exit code of ${command}`);
    t.match(stderr, message, `message of ${command}`);
    t.equal(stderr.trimEnd().split('\n').length, 1, `one line from ${command}`, { stderr });
  }

  return { folder, path, write, start, attempt, run, refuses, rows: async (command) => rowsOf(await run(command)) };
}

/** Tab-separated text from lines whose cells are written with spaces, or given as arrays. */
export function tsv(...lines) {
  return lines.map((line) => `${Array.isArray(line) ? line.join('\t') : line.replaceAll(' ', '\t')}\n`).join('');
}

/** The lines that are not comments, with spaces for tabs. */
export function rowsOf(text) {
  return text
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.replaceAll('\t', ' '));
}

/** A site table's text. `columns` are those after the fixed ones; `meta` are further `##` lines. */
export function siteTable({ rows = 'sites', meta = [], columns }, ...lines) {
  const preamble = ['sitepipe=1', `rows=${rows}`, ...meta].map((line) => `##${line}\n`).join('');
  return preamble + tsv(`#chrom start end name sites strand ${columns}`, ...lines);
}
