import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import t from 'tap';
import { END_MARKER, inflateGroup } from '#lib/io/bgzf.js';
import { collect } from '#lib/io/chunks.js';
import { InputError } from '#lib/io/errors.js';
import { inflateGzip } from '#lib/io/gzip.js';
import { kernel } from '#lib/io/kernel.js';
import { openInput } from '#lib/io/read/input.js';
import { writeText } from '#lib/io/write/output.js';
import { Random } from '../../examples/simulate/random.js';
import { workspace } from '../support/shell.js';

/** Noise, repeats at every short distance, and bytes skewed enough to need the longest codes. */
function randomData(random, length) {
  const data = Buffer.alloc(length);
  const repeatChance = random.pick([0, 0.05, 0.5]);
  const skew = random.pick([1.5, 8, 1000]);
  for (let at = 0; at < length;) {
    if (at > 0 && random.chance(repeatChance)) {
      const distance = random.integer(1, Math.min(at, random.pick([20, 32768])));
      for (let left = random.integer(3, random.pick([10, 300])); left > 0 && at < length; left--, at++)
        data[at] = data[at - distance];
    } else {
      data[at++] = -Math.log(random.uniform()) * skew;
    }
  }
  return data;
}

function inflateInKernel(deflated, size) {
  const { bytes, scratch, inflate } = kernel();
  const to = scratch + 200_000;
  bytes.set(deflated, scratch);
  return inflate(scratch, deflated.length, to, size) ? Buffer.from(bytes.subarray(to, to + size)) : undefined;
}

const randomSettings = (random) => ({
  level: random.integer(0, 9),
  strategy: random.integer(0, 4),
  memLevel: random.integer(1, 9),
});

t.test('the kernel inflates whatever zlib deflates', async (t) => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const data = randomData(random, random.pick([0, 1, 100, 5000, 65280]));
    t.ok(inflateInKernel(zlib.deflateRawSync(data, randomSettings(random)), data.length)?.equals(data), `seed ${seed}`);
  }
});

t.test('the kernel accepts damaged data only where it inflates as zlib does', async (t) => {
  let refused = 0;
  const wrong = [];
  for (let seed = 0; seed < 3000; seed++) {
    const random = new Random(seed);
    const data = randomData(random, 600);
    const deflated = zlib.deflateRawSync(data, randomSettings(random));
    deflated[random.integer(0, deflated.length - 1)] ^= 1 << random.integer(0, 7);
    const result = inflateInKernel(deflated, data.length);
    if (!result) refused++;
    try {
      if (result && !zlib.inflateRawSync(deflated).equals(result)) wrong.push(seed);
    } catch {
      // zlib is stricter about codes that are never used. The CRC judges those.
    }
  }
  t.same(wrong, []);
  t.ok(refused > 500, `${refused} are refused`);
});

t.test('the folded CRC is the standard one', async (t) => {
  const { bytes, scratch, foldForCrc } = kernel();
  for (const length of [4816, 4831, 8192, 9601, 65280, 65536]) {
    const data = randomData(new Random(length), length);
    bytes.set(data, scratch);
    const folded = scratch + 100_000;
    const foldedLength = foldForCrc(scratch, length, scratch + 200_000, folded);
    t.equal(zlib.crc32(bytes.subarray(folded, folded + foldedLength), 0xffffffff), zlib.crc32(data));
  }
});

t.test('BGZF', async (t) => {
  const { path, write } = workspace(t);
  const data = randomData(new Random('file'), 300_000);
  await writeText([data], path('whole.gz'));
  const file = readFileSync(path('whole.gz'));
  t.ok(zlib.gunzipSync(file).equals(data), 'is gzip');
  t.ok(inflateGroup({ blocks: file, dataSize: data.length }, 'file').equals(data));

  for (const inflateHere of [false, true]) {
    const read = async (bytes) => {
      write('x.gz', bytes);
      return collect((await openInput(path('x.gz'), { inflateHere })).chunks);
    };
    t.ok((await read(Buffer.concat([file, file]))).equals(Buffer.concat([data, data])), 'files joined with cat');
    await t.rejects(read(file.subarray(0, -END_MARKER.length)), /end marker is missing/);
    const random = new Random('damage');
    for (let trial = 0; trial < 30; trial++) {
      await t.rejects(read(file.subarray(0, random.integer(2, file.length - 1))), InputError, 'cut off');
      const damaged = Buffer.from(file);
      damaged[random.integer(18, file.length - 29)] ^= 0x10;
      const outcome = await read(damaged).catch((error) => error);
      t.ok(outcome instanceof InputError || outcome.equals(data), 'a flipped bit is found, or was in no data');
    }
  }
});

t.test('two streams that reuse their memory do not share it', async (t) => {
  const { path } = workspace(t, {});
  const open = async (letter) => {
    await writeText(letter.repeat(3 << 20), path(`${letter}.gz`));
    const input = await openInput(path(`${letter}.gz`), { inflateHere: true });
    input.allowReuse();
    return input.chunks[Symbol.asyncIterator]();
  };
  const streams = [await open('a'), await open('b')];
  const letters = ['', ''];
  for (let isDone = false; !isDone;) {
    const steps = [await streams[0].next(), await streams[1].next()];
    steps.forEach(({ value = '' }, index) => (letters[index] += value.toString()));
    isDone = steps.every(({ done }) => done);
  }
  t.ok(letters[0] === 'a'.repeat(3 << 20) && letters[1] === 'b'.repeat(3 << 20));
});

t.test('members of any kind in a row, with zeros between or after them', async (t) => {
  const { path, write } = workspace(t);
  const data = randomData(new Random('members'), 700_000);
  await writeText([data], path('a.gz'));
  const parts = { b: readFileSync(path('a.gz')), g: zlib.gzipSync(data), 0: Buffer.alloc(3), Z: Buffer.alloc(600_000) };
  const joined = (kinds) => Buffer.concat([...kinds].map((kind) => parts[kind]));
  for (const inflateHere of [false, true]) {
    const read = async (bytes) => {
      write('x.gz', bytes);
      return collect((await openInput(path('x.gz'), { inflateHere })).chunks);
    };
    for (const kinds of ['bg', 'gb', 'bgb', 'g0g', 'gZg0', 'b0b', 'bZg', 'b0', 'gZ']) {
      const copies = kinds.match(/[bg]/g).map(() => data);
      t.ok((await read(joined(kinds))).equals(Buffer.concat(copies)), kinds);
    }
    await t.rejects(read(joined('bg').subarray(0, -9)), /is cut off/);
    await t.rejects(read(Buffer.concat([parts.b.subarray(0, -END_MARKER.length), parts.g])), /damaged/);
    for (const kinds of ['b', 'g', 'g0'])
      await t.rejects(read(Buffer.concat([joined(kinds), Buffer.from('rows that were appended\n')])), /damaged/);
  }
});

t.test('zeros between members are passed over wherever a pipe cuts them', async (t) => {
  const bytes = Buffer.concat([zlib.gzipSync('one'), Buffer.alloc(4), zlib.gzipSync('two')]);
  for (let at = 1; at < bytes.length; at++) {
    const chunks = Readable.from([bytes.subarray(0, at), bytes.subarray(at)]);
    t.equal((await collect(inflateGzip(chunks, 'x'))).toString(), 'onetwo');
  }
});
