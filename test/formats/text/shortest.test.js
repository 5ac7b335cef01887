import t from 'tap';
import { formatF64 } from '#lib/formats/text/numbers.js';
import { putShortest, SHORTEST_ROOM } from '#lib/formats/text/shortest.js';
import { TextBuffer } from '#lib/formats/text/text-buffer.js';
import { Random } from '../../../examples/simulate/random.js';

const COUNT = Number(process.env.COUNT ?? 30_000);
const random = new Random('shortest');
const fullPrecision = () => random.uniform() + random.uniform() * 2 ** -32;
const neighbours = (value) => [-2, -1, 0, 1, 2].map((steps) => value * (1 + steps * 2 ** -53));

function* values() {
  yield* [NaN, Infinity, -Infinity, 2 ** 31, -(2 ** 31) - 0.5, 1e21, 5e-324];
  for (let power = -25; power < 35; power++) yield* neighbours(2 ** power);
  for (let power = -8; power < 11; power++) yield* neighbours(Number(`1e${power}`));
  for (let count = 0; count < COUNT; count++) {
    const value = 10 ** (17 * fullPrecision() - 7);
    yield* [value, -Number(value.toPrecision(random.integer(1, 17))), Math.fround(value)];
    yield random.integer(0, 100) / random.integer(1, 100) - random.integer(0, 100) / random.integer(1, 100);
  }
}

t.test("doubles are written with the digits of JavaScript's own String", async (t) => {
  const out = new TextBuffer();
  const wrong = [];
  for (const value of values()) if (out.f64(value).take().toString() !== formatF64(value)) wrong.push(value);
  t.same(wrong.slice(0, 5), []);
});

t.test('ordinary numbers take the fast way', async (t) => {
  const view = new DataView(new ArrayBuffer(SHORTEST_ROOM));
  const declined = Array.from({ length: 1000 }, fullPrecision).filter((value) => putShortest(view, 0, value) < 0);
  t.ok(declined.length < 10);
});
