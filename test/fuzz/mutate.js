// Ways to damage a file. Each takes a `Random` and bytes, and gives new bytes.

const EDGES = [7, 8, 15, 16, 24, 28, 29, 31, 32, 53, 63].flatMap((bits) => [
  2n ** BigInt(bits) - 1n,
  2n ** BigInt(bits),
]);
const NUMBERS = [-2n, -1n, 0n, 1n, 2n, 3n, ...EDGES];
const WORDS = [
  '',
  '.',
  '*',
  '-',
  '0.5',
  '-0',
  '1e3',
  '1e400',
  '0x10',
  '+1',
  'NaN',
  'null',
  '[]',
  '{}',
  '__proto__',
  'é',
];
const MARKS = '\t\n\r ,;:=.-+/|?#@"%<>\0\xff09eNC';

const placeIn = (random, bytes) => random.integer(0, Math.max(0, bytes.length - 1));
const spliced = (bytes, at, length, piece = []) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + length)]);
const overwritten = (bytes, at, piece) => spliced(bytes, at, piece.length, piece).subarray(0, bytes.length);

export const cut = (random, bytes) => bytes.subarray(0, placeIn(random, bytes));

function flipBit(random, bytes) {
  const at = placeIn(random, bytes);
  return overwritten(bytes, at, [bytes[at] ^ (1 << random.integer(0, 7))]);
}

function setInteger(random, bytes) {
  const value = Buffer.from(BigInt64Array.of(random.pick(NUMBERS)).buffer);
  return overwritten(bytes, placeIn(random, bytes), value.subarray(0, random.pick([1, 2, 4, 4, 8])));
}

function nudgeByte(random, bytes) {
  const at = placeIn(random, bytes);
  return overwritten(bytes, at, [bytes[at] + random.integer(-8, 8)]);
}

function moveBytes(random, bytes) {
  const [from, at, length] = [placeIn(random, bytes), placeIn(random, bytes), random.pick([1, 4, 16, 100])];
  const piece = bytes.subarray(from, from + length);
  return spliced(bytes, at, ...random.pick([[length], [0, piece], [length, piece], [length, Buffer.alloc(length)]]));
}

function setMark(random, bytes) {
  return spliced(bytes, placeIn(random, bytes), random.integer(0, 1), Buffer.from(random.pick(MARKS), 'latin1'));
}

/** Changes one of the pieces of the text that `pattern` finds. `change` may draw on the others. */
const onPiece = (pattern, change) => (random, bytes) => {
  const pieces = [...bytes.toString('latin1').matchAll(pattern)];
  if (pieces.length === 0) return bytes;
  const { 0: piece, index } = random.pick(pieces);
  return spliced(bytes, index, piece.length, Buffer.from(change(random, piece, random.pick(pieces)[0]), 'latin1'));
};

const setNumber = onPiece(/\d+/g, (random) => String(random.pick(NUMBERS)));
const setWord = onPiece(/"[^"\n]*"|[\w.+-]+/g, (random, _, other) => (random.chance(0.3) ? other : random.pick(WORDS)));
const dropOrRepeat = (random, piece, other) => random.pick(['', piece + piece, other, other + piece]);

export const BINARY = [flipBit, setInteger, setInteger, nudgeByte, moveBytes];
export const TEXT = [
  setNumber,
  setNumber,
  setWord,
  setWord,
  setMark,
  setMark,
  onPiece(/[^\t\n]*\t/g, dropOrRepeat),
  onPiece(/[^\n]*\n/g, dropOrRepeat),
  moveBytes,
];

export function mutated(random, bytes, ways) {
  const times = random.pick([1, 1, 1, 2, 4]);
  return Array.from({ length: times }).reduce((so) => random.pick(ways)(random, so), bytes);
}
