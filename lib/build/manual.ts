// Builds man/NAME.SECTION.md into build/man/, adding each tool's SYNOPSIS and OPTIONS from its flag table.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Marked } from 'marked';
import markedMan from 'marked-man';
import type { Command } from '../cli/command.js';
import { describeOptions, usageLine } from '../cli/help.js';
import { loadTools } from '../cli/tools.js';
import { version } from '../cli/version.js';

const escaped = (text: string): string => text.replace(/[\\`*_<>[\]~]/g, '\\$&');

function withGeneratedSections(page: string, name: string, command: Command): string {
  const options = describeOptions(command).map(({ flags, placeholder, text }) => {
    const term = flags.map((flag) => `\`${flag}\``).join(', ') + (placeholder ? ` *${escaped(placeholder)}*` : '');
    return `- ${term}:\n  ${escaped(text[0].toUpperCase() + text.slice(1))}.\n`;
  });
  const insertBefore = (text: string, heading: string, section: string): string => {
    if (!text.includes(heading)) throw new Error(`man/${name}.1.md has no ${heading}`);
    return text.replace(heading, () => `${section}\n\n${heading}`);
  };
  const withSynopsis = insertBefore(page, '## DESCRIPTION', `## SYNOPSIS\n\n\`${usageLine(name, command)}\``);
  return insertBefore(withSynopsis, '## EXAMPLES', `## OPTIONS\n\n${options.join('\n')}`);
}

/** Justified text hyphenates flags, and cannot fill a table's narrow cells. */
const unjustified = (roff: string): string => roff.replace(/^\.TH .*\n/m, '$&.nr HY 0\n.nh\n.ds AD l\n.ad l\n');

/** tbl gives every column of text the same width. This gives each its longest word, and shares out the rest by need. */
function withFittedTables(roff: string): string {
  const LINE = 69;
  const GAP = 3;
  // The width of a character: in print, enough for a bold capital.
  const CELL = '.nr cell 1n\n.if t .nr cell 0.75m\n';
  return roff.replace(/^\.TS\n.*\n(.*)\n([^]*?)^\.TE$/gm, (_, format: string, body: string) => {
    const cells = [...body.matchAll(/T\{\n([^]*?)\n?T\}/g)].map(([, text]) => text.replace(/\\f.|\\/g, ''));
    const columns = format
      .split(' ')
      .map((_, column, { length }) => cells.filter((_, cell) => cell % length === column));
    const longest = (texts: readonly string[]): number => Math.max(...texts.map(({ length }) => length));
    const widths = columns.map((texts) => longest(texts.flatMap((text) => text.split(/\s/))));
    for (let spare = LINE - widths.reduce((sum, width) => sum + width + GAP, 0); spare > 0; spare--) {
      const wanting = columns.map((texts, column) => longest(texts) / widths[column]);
      if (Math.max(...wanting) > 1) widths[wanting.indexOf(Math.max(...wanting))]++;
    }
    return `${CELL}.TS\ntab(|) nowarn box;\n${widths.map((width) => `lw(${width}u*\\n[cell]u)`).join(' ')}.\n${body}.TE`;
  });
}

export async function buildManual(): Promise<void> {
  const tools = await loadTools();
  const settings = { manVersion: version(), manual: 'sitepipe manual', breaks: false };
  rmSync('build/man', { recursive: true, force: true });
  for (const file of readdirSync('man').filter((name) => name.endsWith('.md'))) {
    const [name, section] = file.split('.');
    const page = readFileSync(`man/${file}`, 'utf8');
    const tool = section === '1' ? tools.get(name) : undefined;
    const roff = await new Marked(markedMan).parse(tool ? withGeneratedSections(page, name, tool) : page, settings);
    mkdirSync(`build/man/man${section}`, { recursive: true });
    writeFileSync(`build/man/man${section}/${name}.${section}`, withFittedTables(unjustified(roff)));
  }
}
