// The LZ4 frame format, which Feather files have by default. Damage throws a `RangeError`.

const MAGIC = 0x184d2204;
const FLAGS = { blockChecksum: 0x10, contentSize: 0x08, contentChecksum: 0x04, dictionary: 0x01 };
const IS_STORED = 2 ** 31;
const LEAST_MATCH = 4;
/** Shorter runs are quicker to copy in a loop than by a call. */
const LEAST_FOR_A_CALL = 32;

function expect(condition: boolean): void {
  if (!condition) throw new RangeError('an LZ4 frame is damaged');
}

/** Fills all of `target`. */
export function decodeLz4Frame(frame: Buffer, target: Buffer): void {
  const flags = frame.readUInt8(4);
  expect(frame.readUInt32LE() === MAGIC && flags >> 6 === 1 && !(flags & FLAGS.dictionary));
  let at = flags & FLAGS.contentSize ? 15 : 7;
  let done = 0;
  for (let word = frame.readUInt32LE(at); word !== 0; word = frame.readUInt32LE(at)) {
    const block = frame.subarray(at + 4, (at += 4 + (word % IS_STORED)));
    if (word >= IS_STORED) target.set(block, done);
    done = word >= IS_STORED ? done + block.length : decodeBlock(block, target, done);
    if (!(flags & FLAGS.blockChecksum)) continue;
    expect(frame.readUInt32LE(at) === xxHash32(block));
    at += 4;
  }
  expect(done === target.length);
  if (flags & FLAGS.contentChecksum) expect(frame.readUInt32LE(at + 4) === xxHash32(target));
}

/** Returns where its data ends in `target`. A match may reach back into the blocks before. */
function decodeBlock(block: Buffer, target: Buffer, start: number): number {
  let at = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; length += more) more = block.readUInt8(at++);
    return length;
  };
  for (let to = start; ;) {
    const token = block.readUInt8(at++);
    const literals = lengthFrom(token >> 4);
    expect(at + literals <= block.length && to + literals <= target.length);
    if (literals >= LEAST_FOR_A_CALL) to += block.copy(target, to, at, (at += literals));
    else for (const end = at + literals; at < end;) target[to++] = block[at++];
    if (at === block.length) return to;

    const distance = block.readUInt16LE(at);
    at += 2;
    const end = to + LEAST_MATCH + lengthFrom(token & 15);
    expect(distance > 0 && distance <= to && end <= target.length);
    for (; to < end; to++) target[to] = target[to - distance];
  }
}

const PRIMES = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1];
const rotated = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

/** The xxHash32 checksum, with a seed of 0. */
function xxHash32(bytes: Buffer): number {
  const [p1, p2, p3, p4, p5] = PRIMES;
  const { imul } = Math;
  const lanes = Int32Array.of(p1 + p2, p2, 0, -p1);
  let at = 0;
  for (const end = bytes.length - (bytes.length % 16); at < end; at += 4) {
    const lane = (at >> 2) & 3;
    lanes[lane] = imul(rotated(lanes[lane] + imul(bytes.readInt32LE(at), p2), 13), p1);
  }
  const joined = [1, 7, 12, 18].reduce((sum, bits, lane) => sum + rotated(lanes[lane], bits), 0);
  let hash = (at > 0 ? joined : p5) + bytes.length;
  for (; at + 4 <= bytes.length; at += 4) hash = imul(rotated(hash + imul(bytes.readInt32LE(at), p3), 17), p4);
  for (; at < bytes.length; at++) hash = imul(rotated(hash + imul(bytes[at], p5), 11), p1);
  hash = imul(hash ^ (hash >>> 15), p2);
  hash = imul(hash ^ (hash >>> 13), p3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
