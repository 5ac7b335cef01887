import t from 'tap';
import { decimalAt } from '#lib/formats/text/numbers.js';
import { Random } from '../../../examples/simulate/random.js';

const read = (text) => decimalAt(Buffer.from(`7${text}7`), 1, text.length + 1);

t.test('decimals of any length are read as Number reads them', async (t) => {
  const random = new Random('decimals');
  const digits = (count) => Array.from({ length: count }, () => random.integer(0, 9)).join('');
  const texts = Array.from({ length: 100_000 }, (_, index) =>
    index % 2 === 0
      ? String(((random.uniform() - 0.5) / 3) * 10 ** random.integer(-7, 20))
      : `${digits(random.integer(1, 12))}.${digits(random.integer(0, 24))}`,
  );
  // Each of these lies exactly between two doubles, or next to such a point.
  texts.push(
    '9007199254740993',
    '9007199254740995',
    '4503599627370496.5',
    '4503599627370496.500001',
    '2251799813685248.75',
  );
  texts.push('-0', '.5', '5.', '+1', '1e3', '00012');
  t.same(
    texts.filter((text) => !Object.is(read(text), Number(text))),
    [],
  );
  t.same(['', '-', '.', '-.', '1.2.3', '--1', '1-', 'NA'].map(read), new Array(8).fill(NaN));
});
