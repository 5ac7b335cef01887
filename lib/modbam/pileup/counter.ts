// Adds reads to a tally. The decoder takes the first read with each kind of MM tag, and the kernel takes those like it.
import type { BamRecord } from '../../formats/bam/record.js';
import type { Reporter } from '../../io/reporter.js';
import { DELETED, FAILS, REFUSED } from '../../kernel/pileup/constants.js';
import { MINUS, PLUS } from '../../table/batch.js';
import type { CallGroup } from '../calls/call-group.js';
import { Caller } from '../calls/caller.js';
import { type Calling, CallReader } from '../calls/read-calls.js';
import { type EdgeFilter, passesEdges } from '../calls/transforms.js';
import { CallTables } from './call-tables.js';
import { LONGEST_RECORD } from './kernel.js';
import { KernelRead, PlainRead, type ReadColumns } from './read-columns.js';
import { carriedBits, type SiteTally, UNCOUNTED } from './tally.js';

export class PileupCounter {
  readonly reader: CallReader;
  private readonly caller: Caller;
  /** This filter is applied here and not by the reader, which would leave no trace of the calls that it drops. */
  private readonly hiddenEdges: EdgeFilter | undefined;
  private readonly plainRead = new PlainRead();
  private readonly inKernel: { readonly read: KernelRead; readonly tables: CallTables } | null;

  constructor(
    private readonly tally: SiteTally,
    calling: Calling & { readonly hidesEdges?: boolean },
    report: Reporter,
  ) {
    const { wasm } = tally;
    const { transforms } = calling;
    this.hiddenEdges = calling.hidesEdges ? transforms.edges : undefined;
    const reading = this.hiddenEdges ? { ...calling, transforms: { ...transforms, edges: undefined } } : calling;
    this.reader = new CallReader(reading, report);
    this.caller = new Caller(calling.thresholds, report);
    this.inKernel = wasm && { read: new KernelRead(wasm), tables: new CallTables(wasm, tally, calling) };
  }

  /** A repeat is a record that an earlier segment had too, so its problems have been reported already. */
  add(record: BamRecord, isRepeat: boolean): void {
    const { tally, reader } = this;
    const inKernel = tally.wasm && record.to - record.from <= LONGEST_RECORD ? this.inKernel : null;
    const carried = inKernel?.tables.count ? inKernel.read.loadWithTables(record, inKernel.tables.count) : REFUSED;
    if (carried !== REFUSED) {
      if (!isRepeat) reader.count += tally.wasm?.callsApplied() ?? 0;
      inKernel?.read.addTo(tally, record, Number(record.isReverse), carried, DELETED);
      return;
    }
    const groups = reader.read(record, isRepeat) ?? [];
    this.addGroups(inKernel?.read ?? this.plainRead, record, groups);
    inKernel?.tables.learn(reader.entries, groups);
  }

  private addGroups(read: ReadColumns, record: BamRecord, groups: readonly CallGroup[]): void {
    const [own, opposite] = [PLUS, MINUS].map((strand) => groups.filter((group) => group.strand === strand));
    const strand = Number(record.isReverse);
    const columns = read.load(record);
    // A base with a call on the opposite strand alone is not a no-call.
    for (const { positions, count } of opposite)
      for (let call = 0; call < count; call++) columns[offsetOf(positions[call], record)] = UNCOUNTED;
    read.addTo(this.tally, record, strand, this.assignColumns(columns, record, own), DELETED);
    if (opposite.length === 0) return;
    columns.fill(UNCOUNTED, 0, record.length);
    read.addTo(this.tally, record, 1 - strand, this.assignColumns(columns, record, opposite), UNCOUNTED);
  }

  /** Puts the column of each call in `columns`, and returns the `CARRIED` bits for the groups' codes. */
  private assignColumns(columns: Uint8Array, record: BamRecord, groups: readonly CallGroup[]): number {
    let carried = 0;
    for (const group of groups) {
      const { positions, count } = group;
      const passing = this.tally.columnsOf(group.modifiedBase, group.codes);
      const columnOfState = [FAILS, ...passing];
      const states = this.caller.call(group);
      const [origin, step] = record.isReverse ? [record.length - 1, -1] : [0, 1];
      for (let call = 0; call < count; call++)
        columns[origin + Math.imul(step, positions[call])] = columnOfState[states[call] + 1];
      for (let call = 0; this.hiddenEdges && call < count; call++)
        if (!passesEdges(this.hiddenEdges, positions[call], record.length))
          columns[offsetOf(positions[call], record)] = UNCOUNTED;
      carried |= carriedBits(passing);
    }
    return carried;
  }
}

/** Turns a position in the read as it was sequenced into an offset in SEQ. */
function offsetOf(position: number, { isReverse, length }: BamRecord): number {
  return isReverse ? length - 1 - position : position;
}
