// What `sitepipe modkit` does: it answers by itself, or gives the command line of the tool to start.
import { UsageError } from '../../io/errors.js';
import { makeFolder } from '../../io/write/folder-files.js';
import { writeText } from '../../io/write/output.js';
import { STDOUT } from '../../io/write/stdout.js';
import { shellLine } from '../arguments.js';
import { runAndExit } from '../main.js';
import { version } from '../version.js';
import { SUBCOMMANDS } from './subcommands.js';
import { translate } from './translate.js';

function listing(): string {
  const lines = [...SUBCOMMANDS].map(([name, { words }]) => `  ${name.padEnd(22)}${words.join(' ')}`);
  const usage = 'Usage: sitepipe modkit [--dry-run] SUBCOMMAND [ARGUMENTS]';
  const purpose =
    "Runs a command line of modkit's with the tool beside it. --dry-run prints that tool's command instead.";
  return `${[usage, '', purpose, '', ...lines, '', 'More: man sitepipe'].join('\n')}\n`;
}

/** Gives either text to print or a command line to run. */
async function answer(argv: readonly string[]): Promise<string | readonly string[]> {
  const line = argv.filter((word) => word !== '--dry-run');
  if (line[0] === 'help') line.push('--help');
  const [first = '--help', ...rest] = line.slice(Number(line[0] === 'help'));
  if (first === '--help' || first === '-h') return listing();
  if (first === '--version' || first === '-V') return `sitepipe ${version()}\n`;
  const { words, folder, protectedFile } = await translate([first, ...rest]);
  if (argv.includes('--dry-run')) return `${shellLine(words)}\n`;
  if (protectedFile !== undefined) throw new UsageError(`${protectedFile} exists; give --force to replace it`);
  if (folder !== undefined) makeFolder(folder);
  return words;
}

/** Gives the tool to start and its arguments, or else answers and gives undefined. */
export async function modkitCommandLine(argv: readonly string[]): Promise<readonly string[] | undefined> {
  const answered = answer(argv);
  const words = await answered.catch(() => '');
  if (typeof words !== 'string') return words;
  await runAndExit('sitepipe modkit', async () => {
    await answered;
    await writeText(words, STDOUT);
    return 0;
  });
  return undefined;
}
