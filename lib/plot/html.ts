// A page as one HTML file that needs no network.
import { readFileSync } from 'node:fs';
import { assetPath } from './assets.js';
import type { Fitter } from './fit.js';
import { type Block, type Figure, isFigure, type Page, type PageTable } from './page.js';
import { PageSpecs } from './page-specs.js';
import { fileNamePart } from './parts.js';

// Vega compiles its expressions, which takes eval. Nothing may be fetched.
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

const escaped = (text: string): string => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const element = (tag: string, text: string): string => `<${tag}>${escaped(text)}</${tag}>`;
const asset = (name: string): string => readFileSync(assetPath(name), 'utf8');
const jsonScript = (json: string, attributes: string): string =>
  `<script type="application/json" ${attributes}>${json.replaceAll('<', '\\u003c')}</script>\n`;

/** A browser may break a line at the dash of 7e-10 or of a region, and half of either reads as another number. */
const HAS_DASH = /^\S*\de?-[\d,]+$/;

function tableHtml({ columns, rows, isSortable, chooses }: PageTable): string {
  const cell = (text: string, index: number): string => {
    if (!columns && index === 0) return element('th', text);
    return HAS_DASH.test(text) ? `<td class="number">${escaped(text)}</td>` : element('td', text);
  };
  const row = (cells: readonly string[]): string => `<tr>${cells.map(cell).join('')}</tr>\n`;
  const title = (text: string): string => (isSortable ? `<th>${element('button', text)}</th>` : element('th', text));
  const head = columns ? `<thead><tr>${columns.map(title).join('')}</tr></thead>\n` : '';
  const search =
    '<div class="tools"><label>Search <input type="search" autocomplete="off"></label><output></output></div>';
  const link = chooses === undefined ? '' : ` data-chooses="${escaped(chooses)}"`;
  const table = `<div class="grid"><table>${head}<tbody>\n${rows.map(row).join('')}</tbody></table></div>`;
  return `<div class="${columns ? 'table' : 'facts'}"${link}>${isSortable ? search : ''}${table}</div>`;
}

interface Drawer {
  readonly fitter: Fitter;
  readonly specs: PageSpecs;
}

async function figureHtml({ name, plot, menu }: Figure, section: string | undefined, drawer: Drawer): Promise<string> {
  let [options, scripts] = ['', ''];
  for (const [label, choice] of menu?.plots ?? [['', plot] as const]) {
    const { chart, scale = 1 } = await drawer.fitter.fit(choice);
    options += `<option${choice === plot ? ' selected' : ''}>${escaped(label)}</option>`;
    scripts += jsonScript(await drawer.specs.add(chart), `data-scale="${scale}"`);
  }
  // A browser would otherwise restore the menu on coming Back, and not the figure that goes with it.
  const select = menu ? `<label>${escaped(menu.label)} <select autocomplete="off">${options}</select></label>` : '';
  const buttons = '<button value="svg">Save SVG</button><button value="png">Save PNG</button>';
  const tools = `<div class="tools">${select}${buttons}<span class="hint"></span></div>`;
  const file = fileNamePart(section === undefined ? name : `${name} ${section.replaceAll(':', '')}`);
  return `<figure data-name="${escaped(name)}" data-file="${file}">${tools}<div class="chart"></div>\n${scripts}</figure>`;
}

async function blockHtml(block: Block, section: string | undefined, drawer: Drawer): Promise<string> {
  if (typeof block === 'string') return element('p', block);
  if ('lines' in block) return element('pre', block.lines.join('\n'));
  return isFigure(block) ? figureHtml(block, section, drawer) : tableHtml(block);
}

export async function toHtml({ title, sections }: Page, fitter: Fitter): Promise<string> {
  const drawer = { fitter, specs: new PageSpecs() };
  const body = [element('h1', title), '<noscript><p>The figures need JavaScript.</p></noscript>'];
  for (const { heading, blocks } of sections) {
    body.push('<section>', ...(heading === undefined ? [] : [element('h2', heading)]));
    for (const block of blocks) body.push(await blockHtml(block, heading, drawer));
    body.push('</section>');
  }
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
${element('title', title)}
<style>${asset('report.css')}</style>
</head>
<body>
${body.join('\n')}
<div id="tooltip" hidden></div>
${jsonScript(drawer.specs.tablesJson(), 'id="tables"')}<script>${asset('vega.js')}</script>
<script type="module">${asset('tables.js')}</script>
<script type="module">${asset('figures.js')}</script>
</body>
</html>
`;
}
