// Runs in a report: draws each figure, and works its menu, buttons and tooltip.

// Beyond about this much data, a browser redraws SVG too slowly to zoom.
const LONGEST_SVG_SPEC = 400_000;
const PNG_SCALE = 300 / 72;
const MOST_PNG_PIXELS = 60e6;
const TOOLTIP_GAP = 12;

const tooltip = document.getElementById('tooltip');

function showTooltip(_handler, event, _item, fields) {
  tooltip.hidden = !fields;
  if (!fields) return;
  const lines = Object.entries(fields).filter(([, value]) => value !== '');
  tooltip.textContent = lines.map(([label, value]) => `${label}: ${value}`).join('\n');
  const beside = (at, size, room) => (at + TOOLTIP_GAP + size < room ? at + TOOLTIP_GAP : at - TOOLTIP_GAP - size);
  tooltip.style.left = tooltip.style.top = '0';
  const { offsetWidth, offsetHeight } = tooltip;
  tooltip.style.left = `${Math.max(0, beside(event.clientX, offsetWidth, innerWidth))}px`;
  tooltip.style.top = `${Math.max(0, beside(event.clientY, offsetHeight, innerHeight))}px`;
}

async function save(view, name, format) {
  const { width, height } = view.container().firstElementChild.getBoundingClientRect();
  const scale = format === 'png' ? Math.min(PNG_SCALE, Math.sqrt(MOST_PNG_PIXELS / (width * height))) : 1;
  const link = document.createElement('a');
  link.href = await view.toImageURL(format, scale);
  link.download = `${name}.${format}`;
  link.click();
}

async function setUp(figure) {
  const menu = figure.querySelector('select');
  let view;

  async function draw() {
    delete figure.dataset.drawn;
    view?.finalize();
    const json = figure.querySelectorAll('script')[menu?.selectedIndex ?? 0].textContent;
    const spec = JSON.parse(json);
    const canZoom = spec.data.some(({ name }) => name.startsWith('zoom'));
    figure.querySelector('.hint').textContent = canZoom ? 'Scroll to zoom, drag to pan, double-click to reset' : '';
    view = new vega.View(vega.parse(spec), {
      container: figure.querySelector('.chart'),
      renderer: json.length > LONGEST_SVG_SPEC ? 'canvas' : 'svg',
      tooltip: showTooltip,
    });
    await view.runAsync();
    figure.dataset.drawn = '';
  }

  menu?.addEventListener('change', draw);
  for (const button of figure.querySelectorAll('button')) {
    button.addEventListener('click', () => save(view, figure.dataset.name, button.value));
  }
  await draw();
}

for (const figure of document.querySelectorAll('figure')) await setUp(figure);
