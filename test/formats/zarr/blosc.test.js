import Blosc from 'numcodecs/blosc';
import t from 'tap';
import { bloscCodec } from '#lib/formats/zarr/blosc.js';
import { kernel } from '#lib/io/kernel.js';
import { Random } from '../../../examples/simulate/random.js';
import { damagedCopies } from '../../support/stores.js';

const { decode } = bloscCodec({});

/** Noise, runs and repeats at every short distance. */
function bytesOf(random, length) {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length;) {
    const distance = random.pick([0, random.integer(1, 20), 4 * random.integer(1, 300)]);
    for (const end = Math.min(length, at + random.pick([3, 20, 700])); at < end; at++) {
      bytes[at] = distance > 0 && distance <= at ? bytes[at - distance] : random.integer(0, 255);
    }
  }
  return bytes;
}

t.test('the kernel undoes what c-blosc does', async (t) => {
  t.ok(kernel(), 'the kernel is in use');
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const plain = bytesOf(random, random.pick([1, 300, 5001, 70_003, 600_000]));
    const settings = { cname: random.pick(['lz4', 'lz4', 'lz4hc', 'zstd']), shuffle: random.pick([0, 1, 1, 2]) };
    const frame = await Blosc.fromConfig({ ...settings, clevel: 5, blocksize: random.pick([0, 1024]) }).encode(plain);
    t.equal(Buffer.compare(await decode(frame), plain), 0, `seed ${seed}`);
  }
});

t.test('unshuffling, for each size of item', async (t) => {
  const { bytes, scratch, unshuffle } = kernel();
  for (const size of [2, 3, 4, 8, 20]) {
    const plain = bytesOf(new Random(size), 37 * size + 1);
    bytes.set(plain, scratch);
    for (let at = 0; at < 37 * size; at++) bytes[scratch + (at % size) * 37 + Math.floor(at / size)] = plain[at];
    unshuffle(scratch, plain.length, size, scratch + 4096);
    t.same([...bytes.subarray(scratch + 4096, scratch + 4096 + plain.length)], [...plain], `${size} bytes`);
  }
});

t.test('a damaged frame is refused, or keeps its length', async (t) => {
  const random = new Random('damage');
  const plain = bytesOf(random, 3000);
  const frame = await Blosc.fromConfig({ cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 }).encode(plain);
  let refused = 0;
  for (const { damaged, isCut, label } of damagedCopies(frame, random, 600)) {
    const found = await decode(damaged).catch((error) => error);
    if (found.message === 'its Blosc data is damaged') refused++;
    else if (isCut || found.length !== plain.length) t.fail(label, { found });
  }
  t.ok(refused > 150);
});
