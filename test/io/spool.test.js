import t from 'tap';
import { Spool } from '#lib/io/spool.js';
import { Random } from '../../examples/simulate/random.js';

t.test('a spool behaves as one array, across the edge between its file and its buffer', async (t) => {
  const random = new Random('spool');
  const spool = new Spool();
  let model = Buffer.alloc(0);
  for (let step = 0; step < 30; step++) {
    const piece = Buffer.alloc(random.integer(1, 400_000), `step ${step}`);
    t.equal(spool.append(piece), model.length);
    model = Buffer.concat([model, piece]);

    const patch = Buffer.alloc(random.integer(0, Math.min(model.length, 1_500_000)), `patch ${step}`);
    const at = random.integer(0, model.length - patch.length);
    spool.overwrite(patch, at);
    patch.copy(model, at);
    t.ok(Buffer.concat([...spool.chunks()]).equals(model));
  }
  spool.close();
});
