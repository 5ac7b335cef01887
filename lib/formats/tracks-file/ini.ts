// INI text by the rules of Python's configparser, except that a section's name may repeat, as `[spacer]` does.
import { InputError, type Place, quote } from '../../io/errors.js';

export const DEFAULT_SECTION = 'DEFAULT';
const DEEPEST_REFERENCE = 10;
const LONGEST_VALUE = 1 << 16;

export interface Entry {
  readonly value: string;
  readonly place?: Place;
}

export interface IniSection {
  readonly name: string;
  readonly place?: Place;
  /** The section's own, with keys in lower case. */
  readonly entries: ReadonlyMap<string, Entry>;
}

interface OpenEntry {
  value: string;
  readonly place: Place;
}

/** Comments take whole lines, so `;` and `#` may be in a value. A line indented below a key continues its value. */
export function parseIni(text: string, file: string): IniSection[] {
  const sections: { name: string; place: Place; entries: Map<string, OpenEntry> }[] = [];
  let open: { entry: OpenEntry; indent: number } | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    const [line, indent, place] = [raw.trim(), raw.search(/\S/), { file, line: index + 1 }];
    if (/^[#;]/.test(line)) continue;
    if (open && (line === '' || indent > open.indent)) open.entry.value += `\n${line}`;
    else if (line !== '') {
      const name = /^\[(.+)\]/.exec(line)?.[1];
      if (name !== undefined) sections.push({ name, place, entries: new Map() });
      open = name === undefined ? { entry: addEntry(sections.at(-1)?.entries, line, place), indent } : undefined;
    }
  }
  for (const { entries } of sections) for (const entry of entries.values()) entry.value = entry.value.trimEnd();
  return sections;
}

function addEntry(entries: Map<string, OpenEntry> | undefined, line: string, place: Place): OpenEntry {
  const split = line.search(/[=:]/);
  if (split <= 0) throw new InputError(`${quote(line)} is neither [a section] nor key = value`, place);
  if (!entries) throw new InputError('this key is above the first [section]; is it a tracks file?', place);
  const key = line.slice(0, split).trim().toLowerCase();
  if (entries.has(key)) {
    const advice = 'remove one, or see whether the [section] line between them is commented out';
    throw new InputError(`${quote(key)} is in this section twice; ${advice}`, place);
  }
  const entry = { value: line.slice(split + 1).trim(), place };
  entries.set(key, entry);
  return entry;
}

/** Replaces `%(key)s` and `%%`. Any other `%`, which configparser refuses, stays. */
export function interpolate(entry: Entry, lookUp: (key: string) => Entry | undefined, depth = 0): string {
  const { value, place } = entry;
  let length = 0;
  return value.replace(/%%|%\(([^()]+)\)s/g, (match, key: string | undefined) => {
    if (key === undefined) return '%';
    const other = lookUp(key.toLowerCase());
    if (!other) throw new InputError(`${match} refers to no key; write %% for a percent sign`, place);
    if (depth === DEEPEST_REFERENCE || length > LONGEST_VALUE) throw new InputError(`${match} has no end`, place);
    const text = interpolate(other, lookUp, depth + 1);
    length += text.length + 1;
    return text;
  });
}

/** A section that holds these values as they are. Those that are undefined are left out. */
export function sectionOf(name: string, values: Record<string, string | number | undefined> = {}): IniSection {
  const entries = Object.entries(values).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, { value: String(value).replaceAll('%', '%%') }] as const],
  );
  return { name, entries: new Map(entries) };
}

export function formatIni(sections: readonly IniSection[]): string {
  const lineOf = ([key, { value }]: [string, Entry]): string => `${key} = ${value.replaceAll('\n', '\n\t')}\n`;
  return sections.map(({ name, entries }) => `[${name}]\n${[...entries].map(lineOf).join('')}`).join('\n');
}
