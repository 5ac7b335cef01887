// Works out which column of the tally each base of a read counts in, and counts it there: in plain code or in the
// kernel.
import type { BamRecord } from '../../formats/bam/record.js';
import { ARRAY_HEADER_SIZE, TAG_HEADER_SIZE } from '../../formats/bam/tags.js';
import { withRoom } from '../../io/buffers.js';
import { CARRIED, NO_CALLS, REFUSED } from '../../kernel/pileup/constants.js';
import { Alignment, cigarMismatch } from '../calls/alignment.js';
import { BASE_OF_BAM_CODE, complement } from '../calls/codes.js';
import { problemWithTags } from '../tags/decoder.js';
import { findModTags } from '../tags/find-tags.js';
import type { PileupKernel } from './kernel.js';
import type { SiteTally } from './tally.js';

export interface ReadColumns {
  /** Gives the columns, in the order of SEQ, for the caller to add its calls to. Each base starts as a no-call. */
  load(record: BamRecord): Uint8Array;
  /** Counts the columns of the record that was loaded, at each of a strand's sites that it spans. */
  addTo(tally: SiteTally, record: BamRecord, strand: number, carried: number, deletedColumn: number): void;
}

/** The column of no-calls for each of BAM's base codes, for a forward read and then for a reverse one. */
const NO_CALL_COLUMNS = [BASE_OF_BAM_CODE, BASE_OF_BAM_CODE.map(complement)].map((bases) =>
  bases.map((base) => NO_CALLS + base),
);

export class PlainRead implements ReadColumns {
  private readonly alignment = new Alignment();
  private columns = new Uint8Array(0);

  load(record: BamRecord): Uint8Array {
    const { bytes, basesAt, qualitiesAt, length } = record;
    const columns = (this.columns = withRoom(this.columns, length + 1));
    const columnOfCode = NO_CALL_COLUMNS[Number(record.isReverse)];
    for (let at = basesAt, offset = 0; at < qualitiesAt; at++, offset += 2) {
      columns[offset] = columnOfCode[bytes[at] >> 4];
      columns[offset + 1] = columnOfCode[bytes[at] & 15];
    }
    this.alignment.load(record);
    return columns;
  }

  addTo(tally: SiteTally, record: BamRecord, strand: number, carried: number, deletedColumn: number): void {
    const { starts, ends, offsets, offsetEnds, count: blocks } = this.alignment;
    const { counts, slotCount, sites, start } = tally;
    const { columns } = this;
    for (let block = 0, slot = tally.slotFrom(record.position - start, strand); block < blocks; block++) {
      for (; sites[slot] < ends[block] - start; slot++) {
        const offset = offsets[block] + sites[slot] + start - starts[block];
        if (offset < offsets[block]) continue;
        counts[(offset < offsetEnds[block] ? columns[offset] : deletedColumn) * slotCount + slot]++;
        counts[CARRIED * slotCount + slot] |= carried;
      }
    }
  }
}

export class KernelRead implements ReadColumns {
  private readonly columns: Uint8Array;
  /** Adding this to an offset in the record's bytes gives the address in the kernel's copy. */
  private shift = 0;

  constructor(private readonly wasm: PileupKernel) {
    this.columns = new Uint8Array(wasm.bytes.buffer, wasm.at.COLUMNS);
  }

  load({ bytes, from, to, basesAt, length, isReverse }: BamRecord): Uint8Array {
    const { wasm } = this;
    bytes.copy(wasm.bytes, wasm.at.RECORD, from, to);
    this.shift = wasm.at.RECORD - from;
    wasm.unpackBases(basesAt + this.shift, length, Number(isReverse));
    return this.columns;
  }

  /** Loads a record with its calls, and returns its `CARRIED` bits, or `REFUSED` if no call table suits its tags. */
  loadWithTables(record: BamRecord, tableCount: number): number {
    const tags = findModTags(record);
    if (tags.ml < 0 || tags.extra > 0 || problemWithTags(record, tags)) return REFUSED;
    this.load(record);
    const { shift } = this;
    return this.wasm.applyCallTables(
      tableCount,
      record.basesAt + shift,
      record.length,
      Number(record.isReverse),
      tags.mm + TAG_HEADER_SIZE + shift,
      tags.ml + ARRAY_HEADER_SIZE + shift,
      record.nextTag(tags.ml) + shift,
    );
  }

  addTo({ start }: SiteTally, record: BamRecord, strand: number, carried: number, deletedColumn: number): void {
    const { cigarAt, cigarLength, length, position } = record;
    if (!this.wasm.addRead(cigarAt + this.shift, cigarLength, length, position - start, strand, carried, deletedColumn))
      throw cigarMismatch(record);
  }
}
