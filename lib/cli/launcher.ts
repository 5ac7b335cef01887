// What `sitepipe` does when it is not asked to run a tool.
import { quote, UsageError } from '../io/errors.js';
import { writeText } from '../io/write/output.js';
import { STDOUT } from '../io/write/stdout.js';
import { JOBS } from './command.js';
import { bashCompletions, zshCompletions } from './completions.js';
import { copyExamples, pageOn, runDemo } from './installed.js';
import { runAndExit } from './main.js';
import { adviceOnSubcommand } from './modkit/subcommands.js';
import { adviceOnPeerCommand } from './peer-flags.js';
import { suggest } from './suggest.js';
import { loadTools, toolNames, type Tools } from './tools.js';
import { version } from './version.js';

function listing(tools: Tools): string {
  const sections = JOBS.flatMap((job) => {
    const lines = [...tools].flatMap(([name, tool]) =>
      tool.job === job ? [`  ${name.padEnd(18)}${tool.summary}`] : [],
    );
    return lines.length > 0 ? ['', job, ...lines] : [];
  });
  const usage = [
    'Usage: sitepipe TOOL [ARGUMENTS]',
    '       sitepipe modkit [--dry-run] SUBCOMMAND [ARGUMENTS]',
    '       sitepipe help TOOL|TOPIC|topics',
    '       sitepipe demo FOLDER',
    '       sitepipe examples FOLDER',
    '       sitepipe completions bash|zsh',
  ];
  return `${[...usage, ...sections, '', 'More: sitepipe TOOL --help, man 7 sitepipe, or sitepipe help sitepipe'].join('\n')}\n`;
}

async function answer([first = '--help', ...rest]: readonly string[]): Promise<string> {
  if (['--help', '-h', 'help'].includes(first)) return rest.length > 0 ? pageOn(rest[0]) : listing(await loadTools());
  if (first === 'demo' || first === 'examples') {
    if (rest.length !== 1 || rest[0].startsWith('-')) throw new UsageError(`${first} takes the folder to write into`);
    return first === 'examples' ? copyExamples(rest[0]) : runDemo(rest[0]).then(() => '');
  }
  if (first === '--version') return `sitepipe ${version()}\n`;
  if (first !== 'completions') {
    const remedy =
      adviceOnSubcommand([first, ...rest]) ??
      adviceOnPeerCommand(first) ??
      suggest(first, toolNames(), 'sitepipe alone lists them');
    throw new UsageError(`there is no tool ${quote(first)}; ${remedy}`);
  }
  if (rest.join() === 'bash') return bashCompletions(await loadTools());
  if (rest.join() === 'zsh') return zshCompletions(await loadTools());
  throw new UsageError('completions takes bash or zsh');
}

export function launch(argv: readonly string[]): Promise<void> {
  return runAndExit('sitepipe', async () => {
    await writeText(await answer(argv), STDOUT);
    return 0;
  });
}
