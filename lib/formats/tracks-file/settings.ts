import { InputError, quote } from '../../io/errors.js';
import { parseDecimal } from '../text/numbers.js';
import { type Entry, type IniSection, interpolate } from './ini.js';

const TRUTHS = new Map(
  Object.entries({ 1: true, yes: true, true: true, on: true, 0: false, no: false, false: false, off: false }),
);

/** `y_min` is `ymin`, and `file type` is `file_type`. */
const plainKey = (key: string): string => key.replace(/[\s_]/g, '');

/** A section's values by type, with those of `[DEFAULT]` behind them. */
export class Settings {
  private readonly asked = new Set<string>();

  constructor(
    readonly section: IniSection,
    private readonly defaults: ReadonlyMap<string, Entry>,
  ) {}

  /** Undefined for a key that is absent, empty or `None`. */
  text(key: string): string | undefined {
    const entry = this.entry(key);
    const value = entry && interpolate(entry, (other) => this.entry(other));
    return value === '' || value === 'None' ? undefined : value;
  }

  /** Whether the key is there, if only as `None`. */
  has(key: string): boolean {
    return this.entry(key) !== undefined;
  }

  required(key: string): string {
    return this.text(key) ?? this.fail(key, `needs a line ${key} = …`);
  }

  number(key: string, usual: number, [least, most] = [-Infinity, Infinity]): number {
    const text = this.text(key);
    const value = text === undefined ? usual : parseDecimal(text);
    if (value >= least && value <= most) return value;
    const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of ${least} or more` : '';
    return this.fail(key, `has ${key} = ${quote(text ?? '')}, which is not a number${range}`);
  }

  flag(key: string, usual: boolean): boolean {
    const text = this.text(key);
    if (text === undefined) return usual;
    return TRUTHS.get(text.toLowerCase()) ?? this.fail(key, `has ${key} = ${quote(text)}; write True or False`);
  }

  list(key: string): string[] | undefined {
    const items = this.text(key)?.split(';');
    return items?.map((item) => item.trim()).filter((item) => item !== '');
  }

  hasAsked(key: string): boolean {
    return this.asked.has(plainKey(key));
  }

  /** The section's own keys that nothing has asked for. */
  unused(): [string, Entry][] {
    return [...this.section.entries].filter(([key]) => !this.hasAsked(key));
  }

  fail(key: string, problem: string): never {
    throw new InputError(`[${this.section.name}] ${problem}`, this.entry(key)?.place ?? this.section.place);
  }

  private entry(wanted: string): Entry | undefined {
    this.asked.add(plainKey(wanted));
    for (const entries of [this.section.entries, this.defaults]) {
      const matches = [...entries].filter(([key]) => plainKey(key) === plainKey(wanted));
      if (matches.length > 1)
        throw new InputError(`${matches[0][0]} and ${matches[1][0]} are the same key; remove one`, matches[1][1].place);
      if (matches.length === 1) return matches[0][1];
    }
    return undefined;
  }
}
