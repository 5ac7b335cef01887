// Turns a command line that was written for modkit into one of ours.
import { dirname } from 'node:path';
import { UsageError } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import { STDOUT } from '../../io/write/stdout.js';
import { type FlagUse, splitArguments } from '../arguments.js';
import { allOptions } from '../command.js';
import { flagOf, type Option, type OptionTable } from '../options.js';
import { loadTool } from '../tools.js';
import { splitSubcommand, type Subcommand } from './subcommands.js';

export interface Translation {
  /** The tool and its arguments. */
  readonly words: readonly string[];
  /** The folder of the output file, which modkit makes if need be and our tools do not. */
  readonly folder?: string;
  /** A file with content that modkit would not replace without `--force`. */
  readonly protectedFile?: string;
}

/** With these, the output operand of pileup is a folder. */
const SPLITTING_KEYS = ['phased', 'partitionTag', 'bedgraph'];

const standardOr = (path: string): string => (path === 'stdin' || path === 'stdout' ? '-' : path);

export async function translate(argv: readonly string[]): Promise<Translation> {
  const [subcommand, rest] = splitSubcommand(argv);
  const table = withShortFlags(allOptions(await loadTool(subcommand.words[0])), subcommand);
  const { flags: given, uses, operands: all } = splitArguments(rest, table);
  if (uses.has('help')) return { words: [subcommand.words[0], '--help'] };

  const operands = all.map(standardOr);
  const isSplit = SPLITTING_KEYS.some((key) => uses.has(key));
  // modkit ignores the prefix of a pileup that goes to one file, and nf-core's module always gives one.
  const flags = given.filter(({ key }) => key !== 'prefix' || isSplit || !('phased' in table));
  if (subcommand.hasOutputOperand && operands.length > 1) {
    const words = operands.splice(1, 1);
    if (isSplit && words[0] === STDOUT) throw new UsageError('these flags write several files; name a folder for them');
    flags.push(isSplit ? { key: 'outDir', flag: '--out-dir', words } : { key: 'output', flag: '-o', words });
  }

  const output = standardOr(flags.find(({ key }) => key === 'output')?.words[0] ?? STDOUT);
  const existing = output !== STDOUT && 'force' in table && !uses.has('force') ? statOf(output) : undefined;
  return {
    words: [
      ...subcommand.words,
      ...('newerModkit' in table ? ['--newer-modkit'] : []),
      ...operands.map((operand) => (/^-./.test(operand) ? `./${operand}` : operand)),
      ...flags.flatMap((use) => wordsOf(use, subcommand)),
    ],
    folder: output === STDOUT ? undefined : dirname(output),
    protectedFile: existing?.isFile() && existing.size > 0 ? output : undefined,
  };
}

function withShortFlags(table: OptionTable, { shortFlags = {} }: Subcommand): OptionTable {
  const entries = Object.entries(table).map(([key, option]): [string, Option<unknown>] => {
    const kept = option.short !== undefined && option.short in shortFlags ? undefined : option.short;
    return [key, { ...option, short: Object.keys(shortFlags).find((short) => shortFlags[short] === key) ?? kept }];
  });
  return Object.fromEntries(entries);
}

function wordsOf({ key, flag, words }: FlagUse, { shortFlags = {} }: Subcommand): string[] {
  const spelling = flag.slice(1) in shortFlags ? flagOf(key) : flag;
  if (key === 'output') return [spelling, ...words.map(standardOr)];
  // A value that looks like a flag stays joined to its own.
  return words.length === 1 && /^-./.test(words[0]) ? [`${flagOf(key)}=${words[0]}`] : [spelling, ...words];
}
