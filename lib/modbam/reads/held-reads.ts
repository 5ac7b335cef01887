// The reads that reach the segment being cut. Where they are too many for memory, as on an amplicon, they go to a spool.
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import { packRecords } from './packer.js';

const MOST_BYTES_IN_MEMORY = 16 << 20;
const BLOCK_BYTES = 1 << 20;

/** Records in order, which may be read from a spool as they are visited. */
export interface RecordList {
  forEach(visit: (record: BamRecord, index: number) => void): void;
}

/** Where some records lie in the spool. */
export interface SpooledBlock {
  readonly offset: number;
  readonly size: number;
}

interface Held {
  /** How far on the reference the farthest of its reads reaches. */
  readonly reach: number;
  /** Whether an earlier segment had it. */
  isRepeat: boolean;
}

const sizeOf = ({ from, to }: BamRecord): number => to - from;

export class HeldReads {
  /** The spooled reads come before those in memory. */
  blocks: (Held & SpooledBlock & { readonly count: number })[] = [];
  reads: (Held & { readonly record: BamRecord })[] = [];
  bytesInMemory = 0;
  private spool: Spool | undefined;

  /** The repeats come before all the others. */
  get repeats(): number {
    const spooled = this.blocks.reduce((sum, { isRepeat, count }) => sum + (isRepeat ? count : 0), 0);
    return this.reads.reduce((sum, { isRepeat }) => sum + Number(isRepeat), spooled);
  }

  get bytes(): number {
    return this.blocks.reduce((sum, { size }) => sum + size, this.bytesInMemory);
  }

  add(record: BamRecord, reach: number): void {
    this.reads.push({ record, reach, isRepeat: false });
    this.bytesInMemory += sizeOf(record);
    if (this.bytesInMemory > MOST_BYTES_IN_MEMORY) this.spill();
  }

  markAsRepeats(): void {
    for (const list of [this.blocks, this.reads]) for (const held of list) held.isRepeat = true;
  }

  /** A block stays while any of its reads reaches on. Its other reads then lie before the segment, and add nothing. */
  dropEndingBy(position: number): void {
    this.blocks = this.blocks.filter(({ reach }) => reach > position);
    this.reads = this.reads.filter(({ reach }) => reach > position);
    this.bytesInMemory = this.reads.reduce((sum, { record }) => sum + sizeOf(record), 0);
  }

  /** Threads may still be reading the spool when the last segment has been cut, so it stays open until the tool ends. */
  spoolHandle(): SpoolHandle | undefined {
    return this.spool?.handle();
  }

  private spill(): void {
    const spool = (this.spool ??= new Spool());
    const { reads } = this;
    for (let first = 0, next = 0; first < reads.length; first = next) {
      const { isRepeat } = reads[first];
      let [size, reach] = [0, 0];
      for (; next < reads.length && size < BLOCK_BYTES && reads[next].isRepeat === isRepeat; next++) {
        size += sizeOf(reads[next].record);
        reach = Math.max(reach, reads[next].reach);
      }
      this.blocks.push({ offset: spool.size, size, count: next - first, reach, isRepeat });
      for (const block of packRecords(reads.slice(first, next).map(({ record }) => record))) spool.append(block);
    }
    this.reads = [];
    this.bytesInMemory = 0;
  }
}

/** The records of some spooled blocks, and then `others`. */
export function withSpooled(
  spool: Spool,
  blocks: readonly SpooledBlock[],
  others: readonly BamRecord[],
  file: string,
): RecordList {
  return {
    forEach(visit) {
      let index = 0;
      for (const { offset, size } of blocks) {
        const bytes = Buffer.allocUnsafeSlow(size);
        spool.read(bytes, offset);
        for (const record of recordsIn(bytes, file)) visit(record, index++);
      }
      for (const record of others) visit(record, index++);
    },
  };
}
