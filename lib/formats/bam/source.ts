import { BGZF_HEADER_SIZE, blockGroups, blockSize, END_MARKER } from '../../io/bgzf.js';
import type { Chunks } from '../../io/chunks.js';
import { checkEndMarker } from '../../io/read/bgzf-range.js';
import { type Input, openInput } from '../../io/read/input.js';
import { countBytesRead } from '../../io/read/meter.js';
import { openPlainFile, type RandomAccess } from '../../io/read/random-access.js';
import type { Rewindable } from '../../io/read/rewindable.js';
import { type AlignmentIndex, type Alignments, type Inflater, type OpenOptions, spread } from '../alignments/source.js';
import { BinIndex, unusableIndex } from '../tabix/bin-index.js';
import { findIndex } from '../tabix/seek.js';
import { recordBlocks } from './blocks.js';
import { type AlignmentHeader, readBamHeader } from './header.js';

const READ_SIZE = 1 << 19;
/** All strata are open at once, so each holds little. */
const STRATA = { most: 64, readSize: 1 << 17, ahead: 4 };

export async function openBam(input: Input, raw: Rewindable, options: OpenOptions): Promise<Alignments> {
  const { name, path } = input;
  const isBgzf = input.compression === 'bgzf';
  if (isBgzf && raw.isFile) await checkEndMarker(path);
  const { header, size } = await readBamHeader(input.chunks, name);
  return {
    name,
    header,
    async *read(again) {
      const bytes = raw.read(again);
      const data = isBgzf ? options.inflate(blockGroups(bytes, name), name) : (await openInput(path, { bytes })).chunks;
      yield* recordBlocks(data, size, header, name);
    },
    async openIndex() {
      const indexPath = isBgzf ? findIndex(path, ['.bai', '.csi'], options.report) : undefined;
      if (indexPath === undefined) return undefined;
      const index = await BinIndex.open(indexPath);
      if (index.names || index.contigCount !== header.contigs.length)
        throw unusableIndex("its contigs are not the BAM's", indexPath);
      return indexed(path, header, index, options.inflate);
    },
  };
}

function indexed(path: string, header: AlignmentHeader, index: BinIndex, inflate: Inflater): AlignmentIndex {
  const file = openPlainFile(path);
  const fileEnd = BigInt(file.size - END_MARKER.length) << 16n;

  function range(from: bigint, to: bigint, readSize: number, ahead?: number): Chunks {
    if (to > BigInt(file.size) << 16n) throw unusableIndex('it points past the end of the BAM', index.path);
    const [start, end] = [from, to].map((offset) => Number(offset >> 16n));
    const inflated = (first: number, last: number): Chunks =>
      inflate(blockGroups(readSpan(file, first, last, readSize), path, false), path, ahead);
    async function* data(): Chunks {
      yield* inflated(start, end);
      if ((to & 0xffffn) === 0n) return;
      const [head] = readSpan(file, end, end + BGZF_HEADER_SIZE, readSize);
      for await (const last of inflated(end, end + blockSize(head, 0, path)))
        yield last.subarray(0, Number(to & 0xffffn));
    }
    return recordBlocks(data(), Number(from & 0xffffn), header, path);
  }

  return {
    hasRecords: (contig) => index.hasRecords(contig),
    async *read(locus) {
      const points = index.seekPoints(locus);
      if (points.length > 1) yield* range(points[0], points[points.length - 1], READ_SIZE);
    },
    strata(locus, withUnplaced) {
      const placed = index.seekPoints(locus);
      const last = placed.at(-1);
      const points = withUnplaced && !locus && last !== undefined && last < fileEnd ? [...placed, fileEnd] : placed;
      const places = points.map((offset) => Number(offset >> 16n));
      return spread(places, STRATA.most).map(([first, next]) => ({
        size: places[next] - places[first],
        blocks: range(points[first], points[next], STRATA.readSize, STRATA.ahead),
      }));
    },
  };
}

function* readSpan(file: RandomAccess, start: number, end: number, readSize: number): Generator<Buffer> {
  for (let at = start; at < end; at += readSize) {
    const chunk = Buffer.allocUnsafe(Math.min(readSize, end - at));
    file.read(chunk, at);
    countBytesRead(chunk.length);
    yield chunk;
  }
}
