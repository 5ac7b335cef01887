// What any install has besides its tools: the manual, the demo and the example workflows.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorMessage, InputError, onFile, quote, UsageError } from '../io/errors.js';
import { statOf } from '../io/read/raw-input.js';
import { makeFolder } from '../io/write/folder-files.js';
import { suggest } from './suggest.js';

/** The folders of examples/ that work outside a checkout. */
export const WORKFLOW_FOLDERS = ['make', 'nextflow', 'conda', 'container'];

const inPackage = (path: string): URL => new URL(`../../${path}`, import.meta.url);

/** The manual as text, by `NAME.SECTION`. */
function pages(): Map<string, string> {
  return new Map(
    Object.entries(JSON.parse(readFileSync(inPackage('build/manual.json'), 'utf8')) as Record<string, string>),
  );
}

/** The page of a tool or topic, which may be written as `man` shows it, and without `sitepipe-`. */
export function pageOn(topic: string): string {
  const all = pages();
  if (topic === 'topics') return `${[...all.values()].map((page) => page.slice(2, page.indexOf('\n'))).join('\n')}\n`;
  const name = topic.replace(/\((\d)\)$/, '.$1');
  const key = [name, `${name}.7`, `${name}.1`, `${name}.5`, `sitepipe-${name}.7`].find((candidate) =>
    all.has(candidate),
  );
  if (key !== undefined) return all.get(key) ?? '';
  const names = [...all.keys()].map((known) => known.slice(0, -2));
  throw new UsageError(
    `the manual has no page ${quote(topic)}; ${suggest(name, names, 'sitepipe help topics lists them')}`,
  );
}

/** The first example of a tool's page. */
export const exampleOf = (tool: string): string => /^```sh\n([^]*?)^```$/m.exec(pageOn(`${tool}.1`))?.[1] ?? '';

const entriesOf = (folder: string): string[] => (statOf(folder) ? onFile(folder, () => readdirSync(folder)) : []);

export function copyExamples(folder: string): string {
  const present = WORKFLOW_FOLDERS.find((name) => entriesOf(folder).includes(name));
  if (present !== undefined)
    throw new UsageError(`${join(folder, present)} exists, and may hold your changes; name another folder`);
  for (const name of WORKFLOW_FOLDERS) copyAsOwn(fileURLToPath(inPackage(`examples/${name}`)), join(folder, name));
  return `The workflows are in ${folder}. See: sitepipe help workflows\n`;
}

/** The copies can be edited, even if the install is read-only. */
function copyAsOwn(from: string, to: string): void {
  if (statOf(from)?.isDirectory()) {
    makeFolder(to);
    for (const name of readdirSync(from)) copyAsOwn(join(from, name), join(to, name));
  } else {
    onFile(to, () => {
      writeFileSync(to, readFileSync(from));
    });
  }
}

export async function runDemo(folder: string): Promise<void> {
  const entries = entriesOf(folder);
  if (entries.length > 0 && !entries.includes('SIMULATED'))
    throw new UsageError(`${folder} has other files, which the demo might replace; name a new folder`);
  makeFolder(folder);
  const { demo } = (await import(inPackage('build/tools/demo.js').href)) as {
    demo: (folder: string, tools: string) => Promise<void>;
  };
  await demo(folder, fileURLToPath(inPackage('bin'))).catch((error: unknown) => {
    throw new InputError(`the demo stopped: ${errorMessage(error)}`);
  });
}
