import { HASH } from '../text/bytes.js';
import { binNumber, type ContigIndex, CSI_DEPTH, MIN_SHIFT, TBI_DEPTH } from './binning.js';

/** Where a row's position is. Columns are numbered from 1, as tabix does. */
export interface TabixLayout {
  readonly startColumn: number;
  /** Equal to `startColumn` for rows of one base. */
  readonly endColumn: number;
  readonly zeroBased: boolean;
  /** Lines at the top that are neither rows nor comments. */
  readonly headerLines: number;
}

export const BED_LAYOUT: TabixLayout = { startColumn: 2, endColumn: 3, zeroBased: true, headerLines: 0 };

const ZERO_BASED_FLAG = 0x10000;

const int32s = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const uint64s = (values: bigint[]): Buffer => Buffer.from(BigUint64Array.from(values).buffer);

/** A TBI, or a CSI when a position is beyond a TBI's reach. Not yet compressed. */
export function encodeIndex(
  contigs: readonly ContigIndex[],
  layout: TabixLayout,
  virtualOffset: (offset: number) => bigint,
): { suffix: '.tbi' | '.csi'; bytes: Buffer } {
  const isCsi = contigs.some(({ linear }) => linear.length > 8 ** TBI_DEPTH);
  const depth = isCsi ? CSI_DEPTH : TBI_DEPTH;
  const names = Buffer.from(contigs.map(({ name }) => `${name}\0`).join(''));
  const { zeroBased, startColumn, endColumn, headerLines } = layout;
  const columns = int32s(zeroBased ? ZERO_BASED_FLAG : 0, 1, startColumn, endColumn, HASH, headerLines, names.length);
  const parts = isCsi
    ? [
        Buffer.from('CSI\x01'),
        int32s(MIN_SHIFT, depth, columns.length + names.length),
        columns,
        names,
        int32s(contigs.length),
      ]
    : [Buffer.from('TBI\x01'), int32s(contigs.length), columns, names];

  const addBin = (number: number, firstOffset: bigint, chunks: bigint[]): void => {
    parts.push(int32s(number), uint64s(isCsi ? [firstOffset] : []), int32s(chunks.length / 2), uint64s(chunks));
  };
  for (const { bins, linear, from, to, records } of contigs) {
    parts.push(int32s(bins.size + 1));
    for (const bin of bins.values()) {
      addBin(binNumber(bin, depth), virtualOffset(linear[bin.index * 8 ** bin.height]), bin.chunks.map(virtualOffset));
    }
    // htslib keeps a contig's extent and record count in a bin past the last real one.
    addBin(binNumber({ height: -1, index: 1 }, depth), 0n, [
      virtualOffset(from),
      virtualOffset(to),
      BigInt(records),
      0n,
    ]);
    if (!isCsi) parts.push(int32s(linear.length), uint64s(linear.map(virtualOffset)));
  }
  return { suffix: isCsi ? '.csi' : '.tbi', bytes: Buffer.concat(parts) };
}
