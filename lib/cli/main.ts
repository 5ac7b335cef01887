// One run of a tool, from its command line to its exit code.
import { InputError, quote, ReaderLeft, UsageError } from '../io/errors.js';
import { fileSize, STDIN } from '../io/read/raw-input.js';
import { guardInputs } from '../io/write/input-guard.js';
import { isCompressedName, type Output, writeText } from '../io/write/output.js';
import { finishedOutputs, holdOutputs, releaseOutputs } from '../io/write/staging.js';
import { STDOUT } from '../io/write/stdout.js';
import { type Arguments, warningsAbout, optionValues, shellLine, spellingsOf, splitArguments } from './arguments.js';
import { allOptions, ANY_FILES, type Command } from './command.js';
import { exit } from './exit.js';
import { fail } from './failure.js';
import { checkFiles, checkStdinReadOnce, checkStrayItems, filesNamed, repeatedFiles } from './files.js';
import { helpText } from './help.js';
import { exampleOf } from './installed.js';
import { showProgress } from './progress.js';
import { writeProvenance } from './provenance.js';
import { limitToRestartUnder, restart } from './restart.js';
import { TerminalReporter } from './terminal-reporter.js';
import { version } from './version.js';

/** Does `work`, which gives an exit code. It turns any failure into a message and a code, and ends the process. */
export async function runAndExit(name: string, work: (reporter: TerminalReporter) => Promise<number>): Promise<void> {
  const reporter = new TerminalReporter(name);
  const escaped = new Promise<never>((_, reject) => {
    process.on('uncaughtException', reject);
    // Without this, work that waits for something that can no longer happen would end as a silent success.
    process.on('beforeExit', () => {
      reject(new Error('the work stalled'));
    });
  });
  const code = await Promise.race([work(reporter), escaped]).catch((error: unknown) => fail(error, reporter));
  exit(code);
}

/** Runs a tool, and ends the process. */
export function main(name: string, command: Command, argv = process.argv.slice(2)): Promise<void> {
  return runAndExit(name, async (reporter) => {
    const args = splitArguments(argv, allOptions(command));
    const limit = limitToRestartUnder();
    if (args.uses.has('help')) await writeText(helpText(name, command, exampleOf(name)), STDOUT);
    else if (args.uses.has('version')) await writeText(`${name} ${version()}\n`, STDOUT);
    else if (limit !== undefined) return restart(limit);
    else await run({ name, argv, command, args }, reporter);
    return 0;
  });
}

interface Invocation {
  readonly name: string;
  readonly argv: readonly string[];
  readonly command: Command;
  readonly args: Arguments;
}

const wordOf = ({ uses }: Arguments, key: string): string | undefined => uses.get(key)?.[0][0];

async function run(invocation: Invocation, reporter: TerminalReporter): Promise<void> {
  const { name, argv, command, args } = invocation;
  const table = allOptions(command);
  reporter.verbosity = args.uses.get('verbose')?.length ?? 0;
  const options = optionValues(args, table);
  checkStrayItems(args, table);
  const inputs = operandsOf(invocation);
  const output = outputOf(invocation);
  const allInputs: string[] = [];
  const checkInputs = (paths: readonly string[]): void => {
    allInputs.push(...paths);
    checkStdinReadOnce(allInputs);
    checkFiles(paths, [STDOUT, ...filesNamed(args, table, 'output')]);
  };
  checkInputs([...inputs, ...filesNamed(args, table, 'input')]);
  guardInputs(allInputs.filter((path) => fileSize(path) !== undefined));
  holdOutputs();

  const logPath = wordOf(args, 'logFilepath');
  if (logPath !== undefined) reporter.logTo(logPath);
  const fullCommand = shellLine([name, ...argv]);
  reporter.say(`running ${fullCommand}`, reporter.verbosity > 1);

  const repeats = command.operands?.areLabelled ? [] : repeatedFiles(inputs);
  for (const warning of [...warningsAbout(args, table), ...repeats]) reporter.warn(warning);

  const addInputs = (paths: readonly string[]): readonly string[] => {
    checkInputs(paths);
    for (const warning of repeatedFiles(paths)) reporter.warn(warning);
    return paths;
  };

  const hideProgress = args.uses.has('suppressProgress') ? undefined : showProgress(name, allInputs, reporter);
  try {
    await command.run({ options, inputs, output, report: reporter, addInputs, given: (key) => args.uses.has(key) });
    releaseOutputs();
    reporter.tell(reporter);
  } catch (error) {
    if (!(error instanceof ReaderLeft)) throw error;
    keepSideOutputs(invocation);
  } finally {
    hideProgress?.();
  }

  const provenancePath = wordOf(args, 'provenance');
  if (provenancePath !== undefined) {
    await writeProvenance(provenancePath, {
      command: fullCommand,
      inputs: allInputs,
      wroteStdout: output.path === STDOUT,
    });
  }
}

/** A reader may leave stdout early, but a file that was asked for besides must then be whole. */
function keepSideOutputs({ command, args }: Invocation): void {
  releaseOutputs();
  const [main, log, provenance] = ['output', 'logFilepath', 'provenance'].map((key) => wordOf(args, key));
  const done = [STDOUT, main, log, provenance, ...finishedOutputs()];
  const file = filesNamed(args, allOptions(command), 'output').find((path) => !done.includes(path));
  if (file !== undefined)
    throw new InputError('is not written, as the reader of the main output left early; give -o FILE', { file });
}

function operandsOf({ command, args: { operands } }: Invocation): readonly string[] {
  const { usage, least, most, impliesStdin = most > 0, refuse } = command.operands ?? ANY_FILES;
  const refusal = refuse?.(operands);
  if (refusal !== undefined) throw new UsageError(refusal);
  if (operands.length < least) throw new UsageError(`an operand is missing; give ${usage}`);
  if (operands.length > most) {
    const flag = 'output' in command.options && spellingsOf('output', command.options.output)[0];
    const remedy = flag ? `the output goes to stdout, or to the file after ${flag}` : 'see --help';
    throw new UsageError(`${quote(operands[most])} is one operand too many; ${remedy}`);
  }
  return operands.length === 0 && impliesStdin ? [STDIN] : operands;
}

function outputOf({ name, args }: Invocation): Output {
  const path = wordOf(args, 'output') ?? STDOUT;
  const tabix = args.uses.has('tabix');
  const bgzf = args.uses.has('bgzf');
  const isCompressed = path !== STDOUT && (bgzf || isCompressedName(path));
  if (path === '') throw new UsageError('-o needs a file name');
  if (tabix && !isCompressed && !args.uses.has('outputDir')) throw new UsageError('--tabix needs -o FILE.gz');
  return { path, tabix, bgzf, binary: args.uses.has('binary'), command: shellLine([name, ...args.significant]) };
}
