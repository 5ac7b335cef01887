// Runs in a report: sorts and searches its tables, and tells a figure which row was chosen.

const collator = new Intl.Collator('en', { numeric: true });

/** Places and counts are sorted and searched without their commas. */
const plainText = (text) => text.replace(/(?<=\d),(?=\d{3})/g, '').toLowerCase();
const isMissing = (text) => text === '' || text === 'na';

function compareCells(a, b, direction) {
  if (isMissing(a) || isMissing(b)) return isMissing(a) - isMissing(b);
  const difference = Number(a) - Number(b);
  return direction * (Number.isNaN(difference) ? collator.compare(a, b) : difference);
}

function letSort(table, rows) {
  const titles = [...table.querySelectorAll('thead th')];
  for (const [column, title] of titles.entries()) {
    title.addEventListener('click', () => {
      const direction = title.ariaSort === 'ascending' ? -1 : 1;
      for (const other of titles) other.ariaSort = null;
      title.ariaSort = direction > 0 ? 'ascending' : 'descending';
      const cell = (row) => plainText(row.cells[column].textContent);
      table.querySelector('tbody').append(...rows.toSorted((a, b) => compareCells(cell(a), cell(b), direction)));
    });
  }
}

function letSearch(table, rows) {
  const input = table.querySelector('input');
  const texts = rows.map((row) => plainText([...row.cells].map((cell) => cell.textContent).join('\t')));
  input.addEventListener('input', () => {
    const words = plainText(input.value).split(/\s+/).filter(Boolean);
    rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
    const found = rows.filter((row) => !row.hidden).length;
    table.querySelector('output').value = words.length > 0 ? `${found} of ${rows.length} rows` : '';
  });
}

function letChoose(table, rows) {
  const figures = [...table.closest('section').querySelectorAll('figure')];
  const figure = figures.find(({ dataset }) => dataset.name === table.dataset.chooses);
  const mark = (chosen) => rows.forEach((row) => row.classList.toggle('chosen', row === chosen));
  for (const [index, row] of rows.entries()) {
    row.tabIndex = 0;
    row.addEventListener('keydown', ({ key }) => key === 'Enter' && row.click());
    row.addEventListener('click', () => {
      mark(row);
      figure.dispatchEvent(new CustomEvent('choose', { detail: index }));
    });
  }
  mark(rows[0]);
}

// Many systems show no scroll bar, and a table that is cut off would look whole.
const widths = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    target.parentElement.classList.toggle('wide', target.scrollWidth > target.clientWidth);
    target.parentElement.classList.toggle('tall', target.scrollHeight > target.clientHeight);
  }
});

for (const table of document.querySelectorAll('.table')) {
  const rows = [...table.querySelectorAll('tbody tr')];
  widths.observe(table.querySelector('.grid'));
  if (table.querySelector('input')) for (const enable of [letSort, letSearch]) enable(table, rows);
  if (table.dataset.chooses) letChoose(table, rows);
}
