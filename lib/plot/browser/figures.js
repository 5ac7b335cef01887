// Runs in a report: draws each figure, and works its menu, buttons and tooltip.

// Beyond about this many rows, a browser redraws SVG too slowly to zoom.
const MOST_SVG_ROWS = 4000;
const PNG_SCALE = 300 / 72;
const MOST_PNG_PIXELS = 60e6;
const TOOLTIP_GAP = 12;

const tables = JSON.parse(document.getElementById('tables').textContent);
const tooltip = document.getElementById('tooltip');

function rowsOf({ length, columns }) {
  const fields = Object.entries(columns);
  return Array.from({ length }, (_, row) => Object.fromEntries(fields.map(([field, cells]) => [field, cells[row]])));
}

function showTooltip(event, fields) {
  tooltip.hidden = !fields;
  if (!fields) return;
  const lines = Object.entries(fields).filter(([, value]) => value !== '');
  tooltip.textContent = lines.map(([label, value]) => `${label.trim()}: ${value}`).join('\n');
  const beside = (at, size, room) => (at + TOOLTIP_GAP + size < room ? at + TOOLTIP_GAP : at - TOOLTIP_GAP - size);
  tooltip.style.left = tooltip.style.top = '0';
  const { offsetWidth, offsetHeight } = tooltip;
  tooltip.style.left = `${Math.max(0, beside(event.pageX - scrollX, offsetWidth, innerWidth))}px`;
  tooltip.style.top = `${Math.max(0, beside(event.pageY - scrollY, offsetHeight, innerHeight))}px`;
}

/** The size at which Vega drew a chart. The page may show it smaller. */
function drawnSize(chart) {
  const drawn = chart.firstElementChild;
  const pixels = drawn.tagName === 'CANVAS' ? devicePixelRatio : 1;
  return ['width', 'height'].map((side) => Number(drawn.getAttribute(side)) / pixels);
}

/** Vega takes a chart to be shown at the size that it drew, so it is told where the pointer would be then. */
function correctPointer(event) {
  const chart = event.currentTarget;
  if (!chart.firstElementChild) return;
  const { left, top, width } = chart.firstElementChild.getBoundingClientRect();
  const shrink = drawnSize(chart)[0] / width;
  const [x, y] = [left + (event.clientX - left) * shrink, top + (event.clientY - top) * shrink];
  Object.defineProperties(event, { clientX: { value: x }, clientY: { value: y } });
}

async function save(view, name, format) {
  const [width, height] = drawnSize(view.container());
  const scale = format === 'png' ? Math.min(PNG_SCALE, Math.sqrt(MOST_PNG_PIXELS / (width * height))) : 1;
  const link = document.createElement('a');
  link.href = await view.toImageURL(format, scale);
  link.download = `${name}.${format}`;
  link.click();
}

async function setUp(figure) {
  const [menu, chart] = [figure.querySelector('select'), figure.querySelector('.chart')];
  let view;
  let drawnChoice;

  async function draw() {
    const choice = menu?.selectedIndex ?? 0;
    if (choice === drawnChoice) return;
    drawnChoice = choice;
    delete figure.dataset.drawn;
    view?.finalize();
    const script = figure.querySelectorAll('script')[choice];
    const spec = JSON.parse(script.textContent);
    const sources = spec.data.filter((source) => 'values' in source);
    for (const source of sources) source.values = rowsOf(tables[source.values]);
    const canZoom = spec.data.some(({ name }) => name.startsWith('zoom'));
    figure.querySelector('.hint').textContent = canZoom ? 'Ctrl and scroll zooms' : '';
    figure.querySelector('.hint').title = 'Drag to pan, and double-click to reset';
    view = new vega.View(vega.parse(spec), {
      container: chart,
      renderer: sources.some(({ values }) => values.length > MOST_SVG_ROWS) ? 'canvas' : 'svg',
      tooltip: (_handler, event, _item, fields) => showTooltip(event, fields),
    });
    // A finger cannot hover.
    view.addEventListener('click', (event, item) => showTooltip(event, item?.tooltip));
    await view.runAsync();
    chart.style.width = `${drawnSize(chart)[0] * script.dataset.scale}px`;
    figure.dataset.drawn = '';
  }

  for (const type of ['pointermove', 'pointerdown', 'click', 'wheel'])
    chart.addEventListener(type, correctPointer, true);
  menu?.addEventListener('change', draw);
  addEventListener('pageshow', () => setTimeout(draw));
  figure.addEventListener('choose', ({ detail }) => view.signal('chosen', detail).runAsync());
  for (const button of figure.querySelectorAll('button')) {
    button.addEventListener('click', () => save(view, figure.dataset.file, button.value));
  }
  await draw();
}

addEventListener('scroll', () => (tooltip.hidden = true));
for (const figure of document.querySelectorAll('figure')) await setUp(figure);
