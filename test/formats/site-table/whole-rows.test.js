import t from 'tap';
import { formatSiteTable } from '#lib/formats/site-table/format.js';
import { formatWholeRows } from '#lib/formats/site-table/whole-rows.js';
import { kernel } from '#lib/io/kernel.js';
import { Random } from '../../../examples/simulate/random.js';
import { linesOf, NAMES, tableFrom } from '../../support/tables.js';

const EDGES = [
  2 ** 31,
  2 ** 32 - 1,
  ...Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power]).flat(),
];

function randomRows(random, width) {
  const number = () => (random.chance(0.3) ? random.pick(EDGES) : Math.floor(2 ** (32 * random.uniform() ** 2)));
  const chrom = random.pick(['1', 'sixteen_letters_', 'seventeen_letters', '染色体', 'c'.repeat(255)]);
  return Array.from({ length: random.integer(32, 90) }, () => ({
    chrom,
    start: number(),
    end: number(),
    name: random.pick(NAMES),
    strand: random.pick('+-.'),
    sites: number(),
    counts: Array.from({ length: width }, number),
  }));
}

const tableOf = (rows) => tableFrom({ columns: rows[0].counts.map((_, column) => `s${column}:n`) }, rows);
const textOf = (rows) => `${linesOf(rows).join('\n').replaceAll(' ', '\t')}\n`;

t.test('the kernel writes whole numbers as JavaScript does', async (t) => {
  for (let seed = 0; seed < 60; seed++) {
    const rows = randomRows(new Random(seed), seed % 10);
    for await (const batch of tableOf(rows).batches) {
      t.equal(Buffer.from(formatWholeRows(kernel(), batch)).toString(), textOf(rows), `seed ${seed}`);
    }
  }
});

t.test('one value that the kernel cannot write is still written right', async (t) => {
  const random = new Random('unusual');
  const spoilers = [
    ...[0.5, 1e-20, -1, 2 ** 32, 2 ** 32 + 7, 2 ** 52, 2 ** 53].flatMap((value) => [
      (rows) => (random.pick(rows).counts[random.integer(0, 2)] = value),
      (rows) => (rows.at(-1).counts[2] = value),
      (rows) => (rows.at(-1).sites = value),
    ]),
    (rows) => (rows[0].name = 'n'.repeat(255)),
    (rows) => rows.forEach((row) => (row.chrom = 'é'.repeat(128))),
  ];
  for (const spoil of spoilers) {
    const rows = randomRows(random, 3);
    spoil(rows);
    let text = '';
    for await (const bytes of formatSiteTable(tableOf(rows))) text += bytes.toString();
    t.equal(text.replace(/^#.*\n/gm, ''), textOf(rows));
  }
});
