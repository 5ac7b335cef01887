// Counts in two passes. The first adds each read's calls, and so finds the sites that can have a row. The second visits
// those sites alone, to add what each read has there. Neither looks at every base of a read.
import type { Locus } from '../../formats/alignments.js';
import type { BamRecord } from '../../formats/bam/record.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { Alignment } from '../alignment.js';
import { firstAbove, withRoom } from '../arrays.js';
import type { CallGroup } from '../call-group.js';
import { Caller, type Thresholds } from '../caller.js';
import { BASE_OF_BAM_CODE, complement } from '../codes.js';
import { CallReader } from '../read-calls.js';
import type { Transforms } from '../transforms.js';
import { CARRIED, DELETED, FAILS, FIRST_STATE, NO_CALLS, Tally } from './tally.js';

/** By strand, the column of no-calls for each of BAM's base codes. */
const NO_CALL_COLUMNS = [BASE_OF_BAM_CODE, BASE_OF_BAM_CODE.map(complement)].map((bases) =>
  bases.map((base) => NO_CALLS + base),
);

export class PileupCounter {
  readonly tally = new Tally();
  private readonly alignment = new Alignment();
  private rows = new Int32Array(0);
  private readonly reader: CallReader;
  private readonly caller: Caller;

  constructor(
    { transforms, thresholds }: { readonly transforms: Transforms; readonly thresholds: Thresholds },
    private readonly report: Reporter,
  ) {
    this.reader = new CallReader(transforms);
    this.caller = new Caller(thresholds, report);
  }

  /** `marks` picks the sites. What is wrong with the first `repeated` records has been reported before. */
  count(locus: Locus, marks: Uint8Array, records: readonly BamRecord[], repeated: number): Tally {
    const { tally, alignment } = this;
    tally.reset(locus);
    const carried = records.map((record, index) =>
      this.addCalls(record, marks, index < repeated ? silentReporter : this.report),
    );
    tally.listSites();
    records.forEach((record, index) => {
      const own = Number(record.isReverse);
      alignment.load(record);
      this.addBases(record, own, carried[index][own]);
      if (carried[index][1 - own] !== 0) this.addCarried(1 - own, carried[index][1 - own]);
    });
    return tally;
  }

  /** Returns the states that the record carries, by reference strand. */
  private addCalls(record: BamRecord, marks: Uint8Array, report: Reporter): number[] {
    const carried = [0, 0];
    const groups = this.reader.read(record, report) ?? [];
    if (groups.length > 0) this.alignment.load(record);
    for (const group of groups) {
      const strand = group.referenceStrand(record.isReverse);
      const columns = [FAILS, ...this.tally.columnsOf(group.modifiedBase, group.codes)];
      for (const column of columns.slice(2)) carried[strand] |= 1 << (column - FIRST_STATE);
      const places = this.alignment.place(group);
      this.addGroup(group, places, columns, marks, strand);
      if (group.strand === MINUS)
        this.discountOpposite(
          group,
          places,
          groups.find(({ base }) => base === group.base),
          marks,
          1 - strand,
        );
    }
    return carried;
  }

  /** The second pass counts every base as a no-call, so each call takes one off. */
  private addGroup(
    group: CallGroup,
    places: Int32Array,
    columns: readonly number[],
    marks: Uint8Array,
    strand: number,
  ): void {
    const { tally } = this;
    const { count } = group;
    tally.reserve(2 * count);
    const { counts, slotOf, width, start, span } = tally;
    const states = this.caller.call(group);
    const noCalls = NO_CALLS + group.base;
    const discount = group.strand === PLUS ? 1 : 0;
    const rows = (this.rows = withRoom(this.rows, count));
    let { slotCount } = tally;
    // Finding the rows in a loop of their own lets the processor look up many at once.
    for (let call = 0; call < count; call++) {
      const offset = places[call] - start;
      const isWanted = offset >= 0 && offset < span && (marks[offset] & (1 << strand)) !== 0;
      rows[call] = isWanted ? (slotOf[2 * offset + strand] ||= slotCount++) * width : 0;
    }
    for (let call = 0; call < count; call++) {
      const row = rows[call];
      if (row === 0) continue;
      counts[row + columns[states[call] + 1]]++;
      counts[row + noCalls] -= discount;
    }
    tally.slotCount = slotCount;
  }

  /** A call on the opposite strand also spares its base from being a no-call on the read's own, but only once. */
  private discountOpposite(
    group: CallGroup,
    places: Int32Array,
    first: CallGroup | undefined,
    marks: Uint8Array,
    own: number,
  ): void {
    const { tally } = this;
    const { counts, slotOf, width, start, span } = tally;
    const twin = first === group ? undefined : first;
    for (let call = 0; call < group.count; call++) {
      const offset = places[call] - start;
      const position = group.positions[call];
      if (offset < 0 || offset >= span || (marks[offset] & (1 << own)) === 0) continue;
      if (twin?.positions[firstAbove(twin.positions, position, twin.count) - 1] === position) continue;
      counts[(slotOf[2 * offset + own] ||= tally.slotCount++) * width + NO_CALLS + group.base]--;
    }
  }

  private addBases({ bytes, basesAt, position }: BamRecord, strand: number, carried: number): void {
    const { starts, ends, offsets, offsetEnds, count: blocks } = this.alignment;
    const { counts, width, sites } = this.tally;
    const { positions, slots, count } = sites[strand];
    const columns = NO_CALL_COLUMNS[strand];
    const end = blocks > 0 ? ends[blocks - 1] : 0;
    for (let site = firstAbove(positions, position - 1, count), block = 0; positions[site] < end; site++) {
      while (positions[site] >= ends[block]) block++;
      const into = positions[site] - starts[block];
      if (into < 0) continue;
      const row = slots[site] * width;
      const offset = offsets[block] + into;
      counts[row + CARRIED] |= carried;
      if (offset >= offsetEnds[block]) counts[row + DELETED]++;
      else counts[row + columns[(bytes[basesAt + (offset >> 1)] >> ((~offset & 1) << 2)) & 15]]++;
    }
  }

  private addCarried(strand: number, carried: number): void {
    const { starts, ends, count: blocks } = this.alignment;
    const { counts, width, sites } = this.tally;
    const { positions, slots, count } = sites[strand];
    for (let block = 0, site = firstAbove(positions, starts[0] - 1, count); block < blocks; block++) {
      for (; positions[site] < ends[block]; site++)
        if (positions[site] >= starts[block]) counts[slots[site] * width + CARRIED] |= carried;
    }
  }
}
