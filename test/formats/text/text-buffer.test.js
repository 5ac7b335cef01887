import t from 'tap';
import { decimalAt, formatF32, formatF64 } from '#lib/formats/text/numbers.js';
import { TextBuffer } from '#lib/formats/text/text-buffer.js';
import { Random } from '../../../examples/simulate/random.js';

const out = new TextBuffer();
const written = (method, ...values) =>
  out[method](...values)
    .take()
    .toString();
const random = new Random('numbers');
const reals = Array.from({ length: 5000 }, () => random.normal() * 10 ** random.integer(-12, 12));
const wholes = Array.from({ length: 16 }, (_, power) => [10 ** power - 1, 10 ** power, 10 ** power + 1]).flat();
const disagreements = (values, actual, expected) => values.filter((value) => actual(value) !== expected(value));

t.test('numbers are written as JavaScript writes them', async (t) => {
  const values = [...wholes, 2 ** 31 - 1, 2 ** 31, 2 ** 53, -5, ...reals];
  t.same(
    disagreements(values, (value) => written('number', value), String),
    [],
  );
  t.equal(written('numbers', Float64Array.from(values), 0, values.length), `\t${values.join('\t')}`);
});

t.test('rounded numbers are within their last digit', async (t) => {
  for (const digits of [10, 15]) {
    const isOff = (value) => Math.abs(Number(written('rounded', value, digits)) / value - 1) > 0.7 * 10 ** (1 - digits);
    t.same(reals.filter(isOff), []);
  }
  t.same(
    [0.25, -1.5, 0.99999999999, 3, NaN, -Infinity].map((value) => written('rounded', value)),
    ['0.25', '-1.5', '1', '3', 'NA', '-Inf'],
  );
});

t.test("modkit's formats", async (t) => {
  t.same(
    [85 / 512, 1, 0, 0.1, 6.2e-7].map((value) => written('f32', value)),
    ['0.16601563', '1', '0', '0.1', '0.00000062'],
  );
  t.same(
    disagreements(reals, (value) => written('f32', value), formatF32),
    [],
  );
  t.same([6.2e-7, 1.5e21, -Infinity].map(formatF64), ['0.00000062', '1500000000000000000000', '-inf']);
  const percents = [
    [25, 32],
    [21, 32],
    [3, 32],
    [1, 3],
    [5, 5],
    [0, 9],
    [1, 2000],
  ];
  t.same(
    percents.map((pair) => written('percent', ...pair)),
    ['78.12', '65.62', '9.38', '33.33', '100.00', '0.00', '0.05'],
  );
});

t.test('text keeps its letters, at any length', async (t) => {
  const long = 'naïve 肝臓 '.repeat(50_000);
  t.ok(written('text', long) === long);
});

t.test('decimals are read exactly, and nothing else is taken for one', async (t) => {
  const read = (text) => decimalAt(Buffer.from(text), 0, text.length);
  const texts = reals.flatMap((value) => [String(value), Math.abs(value).toFixed(random.integer(0, 20))]);
  t.same(disagreements(texts, read, Number), []);
  t.same(
    ['', '.', '1.2.3', '0x10', ' 1', 'Infinity', '1e999', '1,5'].filter((text) => !Number.isNaN(read(text))),
    [],
  );
});
