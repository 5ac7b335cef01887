// The two indexes of a bigWig: a B+ tree of contigs, and an R tree of blocks.
import { pack } from '../../io/pack-integers.js';

const CONTIG_TREE_MAGIC = 0x78ca8c91;
const BLOCK_TREE_MAGIC = 0x2468ace0;

export interface Contig {
  readonly name: string;
  readonly id: number;
  readonly length: number;
}

/** Some items, compressed together. */
export interface Block {
  readonly firstContig: number;
  readonly start: number;
  readonly lastContig: number;
  readonly end: number;
  /** The offset is counted from the first block. */
  readonly offset: number;
  readonly size: number;
}

/** `offset` is where the tree will lie in the file. */
export function contigTree(contigs: readonly Contig[], blockSize: number, offset: number): Buffer {
  const keySize = contigs.reduce((most, { name }) => Math.max(most, Buffer.byteLength(name)), 1);
  const items = contigs.map((contig) => ({ ...contig, key: Buffer.concat([Buffer.from(contig.name)], keySize) }));
  items.sort((a, b) => a.key.compare(b.key));
  const fanOut = Math.max(2, Math.min(blockSize, items.length));
  const header = pack('444488', CONTIG_TREE_MAGIC, fanOut, keySize, 8, items.length, 0);
  const leaves = items.map(({ key, id, length }) => Buffer.concat([key, pack('44', id, length)]));
  return Buffer.concat([header, ...nodesOf(leaves, (first) => items[first].key, fanOut, offset + header.length)]);
}

/** The blocks, in order and not overlapping, lie from `dataOffset` up to the tree, at `offset`. */
export function blockTree(
  blocks: readonly Block[],
  { blockSize, itemsPerSlot }: { blockSize: number; itemsPerSlot: number },
  dataOffset: number,
  offset: number,
): Buffer {
  const span = (first: number, last: number): Buffer =>
    pack('4444', blocks[first].firstContig, blocks[first].start, blocks[last].lastContig, blocks[last].end);
  const header = Buffer.concat([
    pack('448', BLOCK_TREE_MAGIC, blockSize, blocks.length),
    span(0, blocks.length - 1),
    pack('844', offset, itemsPerSlot, 0),
  ]);
  const leaves = blocks.map((block, index) =>
    Buffer.concat([span(index, index), pack('88', dataOffset + block.offset, block.size)]),
  );
  return Buffer.concat([header, ...nodesOf(leaves, span, blockSize, offset + header.length)]);
}

/** The root first, then each level. An inner item is the key of the leaves `first` to `last`, and its child's offset. */
function nodesOf(
  leaves: readonly Buffer[],
  keyOf: (first: number, last: number) => Buffer,
  fanOut: number,
  offset: number,
): Buffer[] {
  const itemSize = (reach: number): number => (reach === 1 ? leaves[0].length : keyOf(0, 0).length + 8);
  // How many leaves lie under an item of the level.
  let reach = 1;
  while (reach * fanOut < leaves.length) reach *= fanOut;

  const parts: Buffer[] = [];
  for (let levelEnd = offset; reach >= 1; reach /= fanOut) {
    const count = Math.ceil(leaves.length / reach);
    levelEnd += 4 * Math.ceil(count / fanOut) + count * itemSize(reach);
    for (let item = 0; item < count; item++) {
      if (item % fanOut === 0) parts.push(pack('112', Number(reach === 1), 0, Math.min(fanOut, count - item)));
      if (reach === 1) parts.push(leaves[item]);
      else
        parts.push(
          keyOf(item * reach, Math.min(leaves.length, (item + 1) * reach) - 1),
          pack('8', levelEnd + item * (4 + fanOut * itemSize(reach / fanOut))),
        );
    }
  }
  return parts;
}
