// The parts of the manual that come from the tables of flags. `make manual` writes them into man/.
import { readFileSync } from 'node:fs';
import { type OptionGroup, optionGroups, usageLine } from '../cli/help.js';
import { commonOptions } from '../cli/shared-options.js';
import { loadTools } from '../cli/tools.js';

export type ListOptions = (groups: readonly OptionGroup[]) => string;

const escaped = (text: string): string => text.replace(/[\\`*<>[\]~]/g, '\\$&');

const asMarkdown: ListOptions = (groups) =>
  groups
    .flatMap(({ lead, options }) => [
      ...(lead === undefined ? [] : [lead]),
      ...options.map(({ flags, placeholder, text }) => {
        const term = flags.map((flag) => `\`${flag}\``).join(', ') + (placeholder ? ` *${escaped(placeholder)}*` : '');
        return `- ${term}:\n  ${escaped(text[0].toUpperCase() + text.slice(1))}.`;
      }),
    ])
    .join('\n\n');

/** Replaces a section, or adds it before the section `next`. */
function withSection(page: string, heading: string, body: string, next: string): string {
  const without = page.replace(new RegExp(`^## ${heading}\\n[^]*?(?=^## )`, 'm'), '');
  if (!without.includes(`\n## ${next}\n`)) throw new Error(`${page.split('\n')[0]} has no section ${next}`);
  return without.replace(`\n## ${next}\n`, (found) => `\n## ${heading}\n\n${body}\n${found}`);
}

/** Each page that has generated sections, by its path, with those sections up to date. */
export async function completedPages(list = asMarkdown): Promise<Map<string, string>> {
  const pages = new Map<string, string>();
  const complete = (path: string, change: (page: string) => string): unknown =>
    pages.set(path, change(readFileSync(path, 'utf8')));
  for (const [name, tool] of await loadTools()) {
    const options = `${list(optionGroups(tool.options))}\n\nsitepipe(7) has the flags that every tool takes.`;
    complete(`man/${name}.1.md`, (page) =>
      withSection(
        withSection(page, 'SYNOPSIS', `\`${usageLine(name, tool)}\``, 'DESCRIPTION'),
        'OPTIONS',
        options,
        'EXAMPLES',
      ),
    );
  }
  complete('man/sitepipe.7.md', (page) =>
    withSection(page, 'FLAGS OF EVERY TOOL', list(optionGroups(commonOptions)), 'MESSAGES'),
  );
  return pages;
}
