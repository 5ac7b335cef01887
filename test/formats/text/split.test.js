import t from 'tap';
import { Splitter } from '#lib/formats/text/split.js';
import { kernel } from '#lib/io/kernel.js';
import { Random } from '../../../examples/simulate/random.js';

const CELLS = [
  '0',
  '7',
  '42',
  '007',
  '12345678',
  '123456789',
  '999999999',
  '1234567890',
  '12a',
  'a12345678',
  '/',
  ':',
  '1.5',
  '-3',
  'chr1',
  'é',
];

function randomText(random) {
  const cells = [...CELLS, ...random.pick([[], [''], ['a b'], ['9'.repeat(265)]])];
  const ending = random.pick(['\n', '\n', '\r\n']);
  const line = () => Array.from({ length: random.integer(1, 40) }, () => random.pick(cells)).join('\t') + ending;
  return Array.from({ length: random.integer(1, 60) }, line).join('');
}

function naiveSplit(text, separator) {
  const cellsOf = (line) => (separator === 'tab' ? line.split('\t') : line.split(/[\t ]/).filter(Boolean));
  const valued = (cell) => [cell, /^\d{1,9}$/.test(cell) ? Number(cell) : -1];
  return text
    .split(/\r?\n/)
    .slice(0, -1)
    .map((line) => cellsOf(line).map(valued));
}

function resultOf({ befores, ends, lines, lineCount, values }, bytes) {
  const field = (at) => [bytes.toString('utf8', befores[at] + 1, ends[at]), values[at]];
  return Array.from({ length: lineCount }, (_, line) => {
    const first = line === 0 ? 0 : lines[line - 1];
    return Array.from({ length: lines[line] - first }, (_, index) => field(first + index));
  });
}

t.ok(kernel(), 'the kernel loads, so both ways are tested');

for (const [way, wasm] of [
  ['kernel', kernel()],
  ['plain', null],
]) {
  t.test(`the ${way} splitter agrees with String.split`, async (t) => {
    const splitter = new Splitter(wasm);
    for (let seed = 0; seed < 100; seed++) {
      const random = new Random(seed);
      const text = randomText(random);
      const separator = random.pick(['tab', 'blanks']);
      const bytes = Buffer.from(`99\n${text}`);
      splitter.split(bytes, 3, separator);
      const expected = naiveSplit(text, separator);
      const everyThird = expected.flat().flatMap(([, value], field) => (field % 3 === 0 ? [value] : []));
      t.equal(splitter.integers(0, 3, everyThird.length).join(), everyThird.join(), `a column, seed ${seed}`);
      t.equal(JSON.stringify(resultOf(splitter, bytes)), JSON.stringify(expected), `seed ${seed}`);
    }
  });
}

t.test("one splitter's results survive another's use of the kernel", async (t) => {
  const [first, second] = [new Splitter(), new Splitter()];
  const bytes = Buffer.from('a\t1\nb\t22\n');
  first.split(bytes, 0, 'tab');
  second.split(Buffer.from('333\t4444\t5\n'), 0, 'tab');
  t.same(resultOf(first, bytes), naiveSplit(bytes.toString(), 'tab'));
});

t.test('a stretch of equal fields ends at the first that differs in any byte', async (t) => {
  for (const splitter of [new Splitter(), new Splitter(null)]) {
    for (const key of ['', 'm', 'a'.repeat(15), 'a'.repeat(16), 'a'.repeat(17), 'a'.repeat(40)]) {
      const changed = Array.from(key, (_, at) => `${key.slice(0, at)}b${key.slice(at + 1)}`);
      const counts = [key, `${key}a`, ...(key ? [key.slice(1)] : []), ...changed].map((other) => {
        splitter.split(Buffer.from([key, key, other, key].map((text, row) => `${text}\t${row}\n`).join('')), 0, 'tab');
        return splitter.countSame(0, 2, 4);
      });
      t.same(counts, [4, ...counts.slice(1).fill(2)], `${key.length} bytes`);
    }
  }
});
