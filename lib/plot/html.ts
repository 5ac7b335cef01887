// A page as one HTML file that needs no network.
import { readFileSync } from 'node:fs';
import { assetPath } from './assets.js';
import { type Block, type Figure, type PageTable, isFigure, type Page } from './page.js';
import { compileChart } from './svg.js';

// Vega compiles its expressions, which takes eval. Nothing may be fetched.
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

const escaped = (text: string): string => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const element = (tag: string, text: string): string => `<${tag}>${escaped(text)}</${tag}>`;
const asset = (name: string): string => readFileSync(assetPath(name), 'utf8');

function tableHtml({ columns, rows }: PageTable): string {
  const row = (cells: readonly string[], headings: number): string =>
    `<tr>${cells.map((cell, index) => element(index < headings ? 'th' : 'td', cell)).join('')}</tr>\n`;
  const head = columns ? `<thead>${row(columns, columns.length)}</thead>` : '';
  const body = rows.map((cells) => row(cells, columns ? 0 : 1)).join('');
  return `<div class="grid"><table>${head}<tbody>${body}</tbody></table></div>`;
}

async function figureHtml({ name, chart, menu }: Figure): Promise<string> {
  let [options, specs] = ['', ''];
  for (const [label, choice] of menu?.charts ?? [['', chart] as const]) {
    options += `<option${choice === chart ? ' selected' : ''}>${escaped(label)}</option>`;
    const json = JSON.stringify(await compileChart(choice)).replaceAll('<', '\\u003c');
    specs += `<script type="application/json">${json}</script>\n`;
  }
  const select = menu ? `<label>${escaped(menu.label)} <select>${options}</select></label>` : '';
  const buttons = '<button value="svg">Save SVG</button><button value="png">Save PNG</button>';
  const tools = `<div class="tools">${select}${buttons}<span class="hint"></span></div>`;
  return `<figure data-name="${escaped(name)}">${tools}<div class="chart"></div>\n${specs}</figure>`;
}

async function blockHtml(block: Block): Promise<string> {
  if (typeof block === 'string') return element('p', block);
  return isFigure(block) ? figureHtml(block) : tableHtml(block);
}

export async function toHtml({ title, sections }: Page): Promise<string> {
  const body = [element('h1', title), '<noscript><p>The figures need JavaScript.</p></noscript>'];
  for (const { heading, blocks } of sections) {
    body.push('<section>', ...(heading === undefined ? [] : [element('h2', heading)]));
    for (const block of blocks) body.push(await blockHtml(block));
    body.push('</section>');
  }
  const vegaFile = (path: string): string => readFileSync(new URL(path, import.meta.resolve('vega')), 'utf8');
  const vega = vegaFile('vega.min.js').replace(/^\/\/# sourceMappingURL=.*$/m, '');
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
<script>/* Vega. ${vegaFile('../LICENSE')} */\n${vega}</script>
<script type="module">${asset('report.js')}</script>
</body>
</html>
`;
}
