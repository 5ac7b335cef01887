// The kinds of flag that a tool can declare. One declaration drives parsing, --help, completions and the man page.
import { parseDecimal } from '../formats/text/numbers.js';
import { quote, rangeInWords, UsageError } from '../io/errors.js';
import { parseBases } from '../table/region.js';

export interface Spec {
  /** A phrase in lower case, with no full stop. */
  readonly help: string;
  readonly short?: string;
  /** Other spellings, with their dashes: `--bedfile`, `-mcv`. */
  readonly aliases?: readonly string[];
  /** What stands for the value in the help. */
  readonly placeholder?: string;
  readonly required?: boolean;
  /** Options, by key, that cannot be given with this one. */
  readonly conflicts?: readonly string[];
  /** Options, by key, that must be given with this one. */
  readonly requires?: readonly string[];
  /** Has no bearing on the result, so a table's `##command` line leaves it out. */
  readonly omitFromCommand?: boolean;
  /** Is there only so that other programs' command lines run, so the help lists it last. */
  readonly isForPeers?: boolean;
  /** A peer's flag for what are operands here. With it no word is an operand, so spaces may separate a list's items. */
  readonly namesOperands?: boolean;
  /** The words after a list's first are items too, for as long as they match this. It must not match a file's name. */
  readonly runsOn?: RegExp;
}

export interface Option<T> extends Spec {
  /** How many words follow the flag. */
  readonly arity: number;
  readonly repeatable?: boolean;
  readonly choices?: readonly string[];
  readonly default?: string | number | readonly (string | number)[];
  /** Names a file that the tool reads, or one that it writes. */
  readonly file?: 'input' | 'output';
  /** The files that a word names, where it is more than one path. */
  readonly pathsIn?: (word: string) => string[];
  readonly isList?: boolean;
  /** How a table's `##command` line writes a word that has several spellings. */
  readonly spelled?: (word: string) => string;
  /** For a value that is allowed but is probably not what the user meant, gives the words of a warning. */
  readonly warnIf?: (word: string) => string | undefined;
  /** The words of each use of the flag, in order; none when it is absent. */
  parse(uses: readonly (readonly string[])[], flag: string): T;
}

/** Keyed in camel case: `windowSize` is `--window-size`. */
export type OptionTable = Readonly<Record<string, Option<unknown>>>;
export type Values<Table extends OptionTable> = { readonly [Key in keyof Table]: ReturnType<Table[Key]['parse']> };

type Always = { readonly default: unknown } | { readonly required: true };
type Value<T, S> = S extends Always ? T : T | undefined;
type Convert<T> = (word: string, flag: string) => T;

interface NumberSpec extends Spec {
  readonly default?: number;
  readonly min?: number;
  readonly max?: number;
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** One value, converted by `convert`, which throws a `UsageError` for a bad one. */
export function custom<T, const S extends Spec & { readonly default?: string | number }>(
  spec: S,
  convert: Convert<T>,
): Option<Value<T, S>> {
  const parse: Option<T | undefined>['parse'] = (uses, flag) => {
    const word = uses.at(0)?.[0] ?? spec.default?.toString();
    return word === undefined ? undefined : convert(word, flag);
  };
  return { placeholder: 'TEXT', ...spec, arity: 1, parse } as Option<Value<T, S>>;
}

export function toggle(spec: Spec): Option<boolean> {
  return { ...spec, arity: 0, repeatable: true, parse: (uses) => uses.length > 0 };
}

export function counter(spec: Spec): Option<number> {
  return { ...spec, arity: 0, repeatable: true, parse: (uses) => uses.length };
}

export function text<const S extends Spec & { readonly default?: string }>(spec: S): Option<Value<string, S>> {
  return custom(spec, (word) => word);
}

export function inputFile<const S extends Spec>(spec: S): Option<Value<string, S>> {
  return { ...text({ placeholder: 'FILE', ...spec }), file: 'input' };
}

export function outputFile<const S extends Spec>(spec: S): Option<Value<string, S>> {
  return { ...text({ placeholder: 'FILE', ...spec }), file: 'output' };
}

/** Converts a flag's word to a number within bounds. */
export function toNumber(
  word: string,
  flag: string,
  bounds: { min?: number; max?: number; whole?: boolean } = {},
): number {
  const { min = -Infinity, max = Infinity, whole = false } = bounds;
  const value = !whole && /^inf(inity)?$/i.test(word) ? Infinity : parseDecimal(word);
  if (value >= min && value <= max && (!whole || Number.isSafeInteger(value))) return value;
  throw new UsageError(`${flag} takes a ${whole ? 'whole ' : ''}number${rangeInWords(min, max)}, not ${quote(word)}`);
}

export function integer<const S extends NumberSpec>(spec: S): Option<Value<number, S>> {
  const option = custom(spec, (word, flag) => toNumber(word, flag, { min: spec.min, max: spec.max, whole: true }));
  return { ...option, placeholder: spec.placeholder ?? 'N' };
}

/** A length on the genome, which may have a unit. */
export function bases<const S extends NumberSpec>(spec: S): Option<Value<number, S>> {
  const spelled = (word: string): string => (Number.isNaN(parseBases(word)) ? word : String(parseBases(word)));
  const option = custom(spec, (word, flag) =>
    toNumber(spelled(word), flag, { min: spec.min, max: spec.max, whole: true }),
  );
  return { ...option, spelled, placeholder: 'BASES' };
}

export function real<const S extends NumberSpec>(spec: S): Option<Value<number, S>> {
  return { ...custom(spec, (word, flag) => toNumber(word, flag, spec)), placeholder: spec.placeholder ?? 'X' };
}

export function percentage<const S extends Spec & { readonly default?: number }>(spec: S): Option<Value<number, S>> {
  const warnIf = (word: string): string | undefined =>
    Number(word) > 0 && Number(word) < 1 ? 'is a percentage, not a fraction; write 50 for half' : undefined;
  return {
    ...custom(spec, (word, flag) => toNumber(word, flag, { min: 0, max: 100 })),
    placeholder: 'PERCENT',
    warnIf,
  };
}

/** A flag with `arity` numbers, as `--prior 0.5 0.5`. */
export function numbers<
  const S extends Omit<NumberSpec, 'default'> & {
    readonly arity: number;
    readonly whole?: boolean;
    readonly default?: readonly number[];
  },
>(spec: S): Option<Value<readonly number[], S>> {
  const parse: Option<readonly number[] | undefined>['parse'] = (uses, flag) =>
    uses.at(0)?.map((word) => toNumber(word, flag, spec)) ?? spec.default;
  return { ...spec, default: spec.default?.join(' '), parse } as Option<Value<readonly number[], S>>;
}

function toChoice<C extends string>(choices: readonly C[], word: string, flag: string): C {
  const chosen =
    choices.find((candidate) => candidate === word) ??
    choices.find((candidate) => candidate.toLowerCase() === word.toLowerCase());
  if (chosen === undefined) throw new UsageError(`${flag} takes one of ${choices.join(', ')}, not ${quote(word)}`);
  return chosen;
}

export function choice<const C extends string, const S extends Spec & { readonly default?: C }>(
  choices: readonly C[],
  spec: S,
): Option<Value<C, S>> {
  const option = custom(spec, (word, flag) => toChoice(choices, word, flag));
  return { ...option, choices, placeholder: spec.placeholder ?? 'NAME' };
}

/** Comma-separated, repeated, or both. */
export function list<const S extends Spec & { readonly default?: readonly string[] }>(
  spec: S,
): Option<Value<readonly string[], S>> {
  const parse: Option<readonly string[] | undefined>['parse'] = (uses, flag) => {
    const items = uses.flat().flatMap((word) => word.split(',').map((item) => item.trim()));
    if (items.includes('')) throw new UsageError(`${flag} has an empty item; look for a stray comma`);
    return items.length > 0 ? items : spec.default;
  };
  return { placeholder: 'LIST', ...spec, arity: 1, repeatable: true, isList: true, parse } as Option<
    Value<readonly string[], S>
  >;
}

/** A list of choices, which is all of them unless `spec` has a default. */
export function someOf<const C extends string>(
  choices: readonly C[],
  spec: Spec & { readonly default?: readonly C[] },
): Option<readonly C[]> {
  const items = list({ ...spec, default: spec.default ?? choices });
  return { ...items, parse: (uses, flag) => items.parse(uses, flag).map((word) => toChoice(choices, word, flag)) };
}

export function inputFiles<const S extends Spec>(spec: S): Option<Value<readonly string[], S>> {
  return { ...list({ placeholder: 'FILES', ...spec }), file: 'input', pathsIn: (word) => word.split(',') };
}

/** See `namesOperands`. The files reach the tool as its inputs. */
export function operandFlag(spec: Partial<Spec> = {}): Option<unknown> {
  return list({
    placeholder: 'FILES',
    help: 'the input, in place of operands',
    ...spec,
    namesOperands: true,
    isForPeers: true,
  });
}

/** A flag that may be given many times, each with `arity` words, as `--motif CG 0`. Commas mean nothing. */
export function repeated<T>(
  spec: Spec & { readonly arity: number; readonly placeholder: string; readonly file?: 'input' },
  convert: (words: readonly string[], flag: string) => T,
): Option<readonly T[]> {
  return { ...spec, repeatable: true, parse: (uses, flag) => uses.map((words) => convert(words, flag)) };
}

export const NO_EFFECT = 'accepted for compatibility; has no effect';

/** A tuning flag of a tool that we replace, so that its command lines still run. */
export function noEffect(spec: Partial<Spec> & { readonly arity?: number } = {}): Option<undefined> {
  const fixed = { isForPeers: true, omitFromCommand: true, repeatable: true, parse: () => undefined };
  return { help: NO_EFFECT, placeholder: 'N', arity: 1, ...spec, ...fixed };
}
