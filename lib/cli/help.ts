import { spellingsOf } from './arguments.js';
import { ANY_FILES, type Command } from './command.js';
import { flagOf, NO_EFFECT, type Option, type OptionTable } from './options.js';
import { commonOptions } from './shared-options.js';

const WIDTH = 100;
const INDENT = 32;

export interface OptionHelp {
  readonly flags: readonly string[];
  /** Empty for a flag that takes no value. */
  readonly placeholder: string;
  readonly text: string;
}

export interface OptionGroup {
  /** A sentence that ends in a colon. A tool's own flags need none. */
  readonly lead?: string;
  readonly options: readonly OptionHelp[];
}

function describe([key, option]: [string, Option<unknown>]): OptionHelp {
  const choices = option.choices ? `: ${option.choices.join(', ')}` : '';
  const remark =
    option.default === undefined ? (option.required ? ' (required)' : '') : ` (default: ${option.default.toString()})`;
  const placeholder = option.arity > 0 ? (option.placeholder ?? '') : '';
  return { flags: spellingsOf(key, option), placeholder, text: option.help + choices + remark };
}

/** A tool's own flags, and then those that it keeps for other programs' sake. */
export function optionGroups(table: OptionTable): OptionGroup[] {
  const chosen = (isWanted: (option: Option<unknown>) => unknown): OptionHelp[] =>
    Object.entries(table)
      .filter(([, option]) => isWanted(option))
      .map(describe);
  const idle = chosen(({ help }) => help === NO_EFFECT).flatMap(({ flags }) => flags);
  const kept = chosen(({ isForPeers, help }) => isForPeers && help !== NO_EFFECT);
  if (idle.length > 0) kept.push({ flags: idle, placeholder: '', text: NO_EFFECT });
  const own = { options: chosen(({ isForPeers }) => !isForPeers) };
  return kept.length > 0 ? [own, { lead: 'For command lines written for other programs:', options: kept }] : [own];
}

export function usageLine(name: string, { options, operands = ANY_FILES }: Command): string {
  const required = Object.entries(options).filter(([, option]) => option.required);
  const flags = required.map(([key, { placeholder = '' }]) => `${flagOf(key)} ${placeholder}`);
  return [name, ...flags, '[OPTIONS]', operands.usage].join(' ').trim();
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 1}}(?=\\s|$)|\\S*)`, 'g')) ?? [];
}

function optionLine({ flags, placeholder, text }: OptionHelp): string {
  const margin = `\n${' '.repeat(INDENT)}`;
  const label = `  ${wrap(`${flags.join(', ')} ${placeholder}`.trimEnd(), WIDTH - 2).join('\n  ')}`;
  return (label.length < INDENT - 1 ? label.padEnd(INDENT) : label + margin) + wrap(text, WIDTH - INDENT).join(margin);
}

export function optionLines(groups: readonly OptionGroup[]): string {
  return groups.map(({ lead, options }) => [lead ?? [], options.map(optionLine)].flat().join('\n')).join('\n\n');
}

/** `example` is the first of the tool's page, which the tests run. */
export function helpText(name: string, command: Command, example: string): string {
  const common = { ...optionGroups(commonOptions)[0], lead: 'For every tool:' };
  const parts = [
    `${name}: ${command.summary}`,
    `Usage: ${usageLine(name, command)}`,
    optionLines([...optionGroups(command.options), common]),
    `More: man ${name}, or sitepipe help ${name}`,
    `Example, in the folder that sitepipe demo makes:\n${example.replace(/^(?=.)/gm, '  ')}`,
  ];
  return parts.join('\n\n');
}
