// Builds man/NAME.SECTION.md into build/man/, adding each tool's SYNOPSIS and OPTIONS from its flag table.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Marked } from 'marked';
import markedMan from 'marked-man';
import { describeOptions, usageLine } from '#lib/cli/help.js';
import { loadTools } from '#lib/cli/tools.js';
import { version } from '#lib/cli/version.js';

const source = new URL('../man/', import.meta.url);
const target = new URL('../build/man/', import.meta.url);

const escaped = (text) => text.replace(/[\\`*_<>[\]~]/g, '\\$&');

function withGeneratedSections(page, name, command) {
  const options = describeOptions(command).map(({ flags, placeholder, text }) => {
    const term = flags.map((flag) => `\`${flag}\``).join(', ') + (placeholder ? ` *${escaped(placeholder)}*` : '');
    return `- ${term}:\n  ${escaped(text[0].toUpperCase() + text.slice(1))}.\n`;
  });
  const insertBefore = (text, heading, section) => {
    if (!text.includes(heading)) throw new Error(`man/${name}.1.md has no ${heading}`);
    return text.replace(heading, () => `${section}\n\n${heading}`);
  };
  const withSynopsis = insertBefore(page, '## DESCRIPTION', `## SYNOPSIS\n\n\`${usageLine(name, command)}\``);
  return insertBefore(withSynopsis, '## EXAMPLES', `## OPTIONS\n\n${options.join('\n')}`);
}

/** Justified text hyphenates flags, and cannot fill a table's narrow cells. */
const unjustified = (roff) => roff.replace(/^\.TH .*\n/m, '$&.nr HY 0\n.nh\n.ds AD l\n.ad l\n');

/** tbl gives every column of text the same width. This gives each its longest word, and shares out the rest by need. */
function withFittedTables(roff) {
  const LINE = 69;
  const GAP = 3;
  // The width of a character: in print, enough for a bold capital.
  const CELL = '.nr cell 1n\n.if t .nr cell 0.75m\n';
  return roff.replace(/^\.TS\n.*\n(.*)\n([^]*?)^\.TE$/gm, (_, format, body) => {
    const cells = [...body.matchAll(/T\{\n([^]*?)\n?T\}/g)].map(([, text]) => text.replace(/\\f.|\\/g, ''));
    const columns = format
      .split(' ')
      .map((_, column, { length }) => cells.filter((_, cell) => cell % length === column));
    const longest = (texts) => Math.max(...texts.map(({ length }) => length));
    const widths = columns.map((texts) => longest(texts.flatMap((text) => text.split(/\s/))));
    for (let spare = LINE - widths.reduce((sum, width) => sum + width + GAP, 0); spare > 0; spare--) {
      const wanting = columns.map((texts, column) => longest(texts) / widths[column]);
      if (Math.max(...wanting) > 1) widths[wanting.indexOf(Math.max(...wanting))]++;
    }
    return `${CELL}.TS\ntab(|) nowarn box;\n${widths.map((width) => `lw(${width}u*\\n[cell]u)`).join(' ')}.\n${body}.TE`;
  });
}

const tools = await loadTools();
rmSync(target, { recursive: true, force: true });
for (const file of readdirSync(source).filter((name) => name.endsWith('.md'))) {
  const [name, section] = file.split('.');
  const page = readFileSync(new URL(file, source), 'utf8');
  const markdown = section === '1' && tools.has(name) ? withGeneratedSections(page, name, tools.get(name)) : page;
  const roff = new Marked(markedMan).parse(markdown, {
    manVersion: version(),
    manual: 'sitepipe manual',
    breaks: false,
  });
  mkdirSync(new URL(`man${section}/`, target), { recursive: true });
  writeFileSync(new URL(`man${section}/${name}.${section}`, target), withFittedTables(unjustified(roff)));
}
