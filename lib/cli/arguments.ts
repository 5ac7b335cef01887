// Splits a command line into flags and operands, and checks them against a tool's table of options.
import type Minimist from 'minimist';
import { UsageError } from '../io/errors.js';
import { requirePackage } from '../io/packages.js';
import { flagOf, type Option, type OptionTable } from './options.js';
import { adviceOnPeerFlag } from './peer-flags.js';
import { suggest } from './suggest.js';

// No argument can hold a NUL, so it safely joins the words of a flag that takes several.
const WORD_BREAK = '\0';
const NOT_A_FLAG = /^(?!-.)/;

export interface FlagUse {
  readonly key: string;
  /** As the user spelt it. */
  readonly flag: string;
  readonly words: readonly string[];
  /** The operands that come straight after it, which may have been meant as more of its words. */
  readonly followers?: string[];
}

export interface Arguments {
  readonly flags: readonly FlagUse[];
  /** For each option given, by key, the words of each use. */
  readonly uses: ReadonlyMap<string, readonly (readonly string[])[]>;
  readonly operands: readonly string[];
  /** The words that bear on the result. */
  readonly significant: readonly string[];
}

/** Where the tools replaced disagree on a flag's name, one name works in all of ours. */
const COMMON_SPELLINGS = new Map([
  ['--mod-codes', '--codes'],
  ['--out-dir', '--output-dir'],
  ['--mapped-only', '--only-mapped'],
  ['--only-mapped', '--mapped-only'],
  ['--no-headers', '--no-header'],
]);

/** Every way to write an option: short, long, then aliases. */
export function spellingsOf(key: string, { short, aliases = [] }: Option<unknown>): string[] {
  const own = [...(short === undefined ? [] : [`-${short}`]), flagOf(key), ...aliases];
  return [...new Set([...own, ...own.flatMap((flag) => COMMON_SPELLINGS.get(flag) ?? [])])];
}

/**
 * Rewrites each flag as `--key=words` before minimist sees it. Left alone, minimist takes `-0.5` for a flag and `007`
 * for a number, and guesses which flags have values.
 */
export function splitArguments(argv: readonly string[], table: OptionTable): Arguments {
  const keys = new Map(
    Object.entries(table).flatMap(([key, option]) => spellingsOf(key, option).map((flag) => [flag, key])),
  );
  const flags: FlagUse[] = [];
  const operands: string[] = [];
  const significant: string[] = [];
  const rest = [...argv];
  const listsRunOn = [...keys].some(([flag, key]) => table[key].namesOperands && argv.includes(flag));

  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--' || word === '-' || !word.startsWith('-')) {
      const words = word === '--' ? rest.splice(0) : [word];
      operands.push(...words);
      flags.at(-1)?.followers?.push(...words);
      significant.push(...(word === '--' ? [word] : []), ...words);
      continue;
    }
    const [flag, attached] = splitFlag(word, keys);
    const key = keys.get(flag);
    if (key === undefined) {
      const advice = adviceOnPeerFlag(flag) ?? suggest(flag, [...keys.keys()], 'see --help');
      throw new UsageError(`unknown flag ${flag}; ${advice}`);
    }

    const option = table[key];
    const words = attached === undefined ? [] : [attached];
    if (option.arity === 0 && attached !== undefined) {
      if (word.includes('=')) throw new UsageError(`${flag} takes no value`);
      rest.unshift(`-${words.splice(0).join('')}`);
    }
    while (words.length < option.arity && rest.length > 0 && !keys.has(rest[0].split('=')[0]))
      words.push(...rest.splice(0, 1));
    if (words.length < option.arity) throw new UsageError(`${flag} needs a value: ${flag} ${option.placeholder ?? ''}`);
    const furtherItem = listsRunOn && option.isList ? NOT_A_FLAG : option.runsOn;
    while (rest.length > 0 && furtherItem?.test(rest[0])) words.push(...rest.splice(0, 1));
    if (option.namesOperands) operands.push(...words.flatMap((item) => item.split(',')));
    flags.push({ key, flag, words, followers: [] });
    if (!option.omitFromCommand) significant.push(flag, ...words.map(option.spelled ?? String));
  }

  const minimist = requirePackage('minimist') as typeof Minimist;
  const rewritten = flags.map(({ key, words }) => `--${key}=${words.join(WORD_BREAK)}`);
  const parsed = minimist(rewritten, { string: Object.keys(table) });
  const given = Object.keys(table).filter((key) => key in parsed);
  const usesOf = (key: string): string[][] =>
    [parsed[key] as string | string[]].flat().map((use) => use.split(WORD_BREAK));
  return { flags, uses: new Map(given.map((key) => [key, usesOf(key)])), operands, significant };
}

/** `--size=5`, `-w5` and `-vv` each hold a flag and something more. */
function splitFlag(word: string, keys: ReadonlyMap<string, string>): [string, string?] {
  const equals = word.indexOf('=');
  const name = equals < 0 ? word : word.slice(0, equals);
  if (keys.has(name) || word.startsWith('--')) return equals < 0 ? [name] : [name, word.slice(equals + 1)];
  // `-step` is a slip for `--step`, not `-s tep`. Nor is modality's `-otd` the same as `-o td`.
  const isSlip = keys.has(`-${name}`) || adviceOnPeerFlag(name) !== undefined;
  return !isSlip && keys.has(word.slice(0, 2)) ? [word.slice(0, 2), word.slice(2)] : [name];
}

/** Checks the options given against each other, and converts them. */
export function optionValues({ uses }: Arguments, table: OptionTable): Record<string, unknown> {
  const entries = Object.entries(table).map(([key, option]): [string, unknown] => {
    const flag = flagOf(key);
    const words = uses.get(key) ?? [];
    if (words.length === 0 && option.required) throw new UsageError(`${flag} is required; see --help`);
    if (words.length > 1 && !option.repeatable) throw new UsageError(`${flag} is given twice`);
    if (words.length > 0) {
      const conflict = option.conflicts?.find((other) => uses.has(other));
      if (conflict !== undefined) throw new UsageError(`${flag} cannot be used with ${flagOf(conflict)}`);
      const missing = option.requires?.find((other) => !uses.has(other));
      if (missing !== undefined) throw new UsageError(`${flag} needs ${flagOf(missing)}`);
    }
    return [key, option.parse(words, flag)];
  });
  return Object.fromEntries(entries);
}

export function warningsAbout({ uses }: Arguments, table: OptionTable): string[] {
  return [...uses].flatMap(([key, [[word]]]) => {
    const warning = table[key].warnIf?.(word);
    return warning === undefined ? [] : [`${flagOf(key)} ${word} ${warning}`];
  });
}

export const singleQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The words as one line that a shell would split back into them. */
export function shellLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : singleQuoted(word))).join(' ');
}
