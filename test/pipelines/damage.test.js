// The start of what `make fuzz` does at length.
import t from 'tap';
import { fuzz } from '../fuzz/fuzz.js';
import { TARGETS } from '../fuzz/targets.js';

const CASES = 150;

for (const parser of Object.keys(TARGETS)) {
  t.test(`damage to ${parser} is refused or harmless`, async (t) => {
    for (const [from, isPlain] of [
      [0, false],
      [1000, true],
    ]) {
      const { cases, refused, findings } = await fuzz(parser, { from, to: from + CASES, isPlain });
      t.same(findings, []);
      t.equal(cases, CASES);
      t.ok(refused > 0, 'the damage reaches the parser');
    }
  });
}
