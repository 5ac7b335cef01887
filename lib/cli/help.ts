import { spellingsOf } from './arguments.js';
import { allOptions, ANY_FILES, type Command } from './command.js';
import { flagOf, type Option } from './options.js';

const WIDTH = 100;
const INDENT = 32;

export interface OptionHelp {
  readonly flags: readonly string[];
  /** Empty for a flag that takes no value. */
  readonly placeholder: string;
  readonly text: string;
}

function describe(key: string, option: Option<unknown>): OptionHelp {
  const choices = option.choices ? `: ${option.choices.join(', ')}` : '';
  const remark =
    option.default === undefined ? (option.required ? ' (required)' : '') : ` (default: ${option.default.toString()})`;
  const placeholder = option.arity > 0 ? (option.placeholder ?? '') : '';
  return { flags: spellingsOf(key, option), placeholder, text: option.help + choices + remark };
}

export function describeOptions(command: Command): OptionHelp[] {
  return Object.entries(allOptions(command)).map(([key, option]) => describe(key, option));
}

export function usageLine(name: string, { options, operands = ANY_FILES }: Command): string {
  const required = Object.entries(options).filter(([, option]) => option.required);
  const flags = required.map(([key, { placeholder = '' }]) => `${flagOf(key)} ${placeholder}`);
  return [name, ...flags, '[OPTIONS]', operands.usage].join(' ').trim();
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 1}}(?=\\s|$)|\\S*)`, 'g')) ?? [];
}

export function optionLines(command: Command): string {
  const margin = `\n${' '.repeat(INDENT)}`;
  const options = describeOptions(command).map(({ flags, placeholder, text }) => {
    const label = `  ${flags.join(', ')} ${placeholder}`.trimEnd();
    return (
      (label.length < INDENT - 1 ? label.padEnd(INDENT) : label + margin) + wrap(text, WIDTH - INDENT).join(margin)
    );
  });
  return options.join('\n');
}

export function helpText(name: string, command: Command): string {
  const lines = [`${name}: ${command.summary}`, '', `Usage: ${usageLine(name, command)}`, '', optionLines(command)];
  return `${lines.join('\n')}\n\nMore: man ${name}, or sitepipe help ${name}\n`;
}
