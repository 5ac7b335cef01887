// Builds man/NAME.SECTION.md into build/man/.
// build/manual.json has the same pages as text, for machines that have no man.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Marked } from 'marked';
import markedMan from 'marked-man';
import { optionLines } from '../cli/help.js';
import { version } from '../cli/version.js';
import { completedPages } from './generated-sections.js';

const ENTITIES: Partial<Record<string, string>> = { quot: '\\(dq', '#39': '\\(aq', amp: '&', lt: '<', gt: '>' };

/** marked escapes code for HTML, whatever it is rendered to. */
const withoutEntities = (roff: string): string =>
  roff.replace(/&(quot|#39|amp|lt|gt);/g, (all, name: string) => ENTITIES[name] ?? all);

/** A terminal shows no pictures, and nothing else there would tell a command from its output. */
const forTerminal = (page: string): string =>
  page.replace(/^!\[.*\n\n/gm, '').replace(/^```output$/gm, 'This prints:\n\n$&');

/** An example gets a blank line above it. */
const withSpacedExamples = (roff: string): string => roff.replaceAll('.RS 2\n.nf\n', '.sp\n$&');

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
  const asText = await completedPages(optionLines);
  const settings = { manVersion: version(), manual: 'sitepipe manual', breaks: false };
  const texts: Record<string, string> = {};
  rmSync('build/man', { recursive: true, force: true });
  for (const file of readdirSync('man').filter((name) => name.endsWith('.md'))) {
    const [name, section] = file.split('.');
    const page = readFileSync(`man/${file}`, 'utf8');
    texts[`${name}.${section}`] = asText.get(`man/${file}`) ?? page;
    const roff = withoutEntities(await new Marked(markedMan).parse(forTerminal(page), settings));
    mkdirSync(`build/man/man${section}`, { recursive: true });
    writeFileSync(
      `build/man/man${section}/${name}.${section}`,
      withFittedTables(withSpacedExamples(unjustified(roff))),
    );
  }
  writeFileSync('build/manual.json', JSON.stringify(texts));
}
