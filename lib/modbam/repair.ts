// Copies calls from whole reads onto the same reads after trimming or clipping has spoilt their tags.
import type { BamRecord } from '../formats/bam/record.js';
import type { Reporter } from '../io/reporter.js';
import { NameOrders } from './name-orders.js';
import type { Reads } from './reads.js';
import { TagDecoder } from './tags/decoder.js';
import { spellingOf, TagEncoder } from './tags/encoder.js';
import { forwardRead, Occurrences } from './tags/occurrences.js';
import { PROBLEMS } from './tags/problems.js';

/** The acceptor's records, repaired. A result is valid until the next. */
export async function* repairRecords(donors: Reads, acceptors: Reads, report: Reporter): AsyncGenerator<Buffer> {
  const orders = new NameOrders();
  const repairer = new Repairer(report);
  const queue = orders.checked(donors);
  /** Donors that this acceptor or a later one may need. */
  const held = new Map<string, BamRecord>();
  let next = await queue.next();
  let hasMissed = false;
  for await (const [name, acceptor] of orders.checked(acceptors)) {
    for (const other of held.keys()) if (!orders.mayFollow(other, name)) held.delete(other);
    for (; !held.has(name) && !next.done && orders.mayFollow(name, next.value[0]); next = await queue.next()) {
      const [other, donor] = next.value;
      if (donor.isPrimary && orders.mayFollow(other, name)) held.set(other, donor);
    }
    const donor = held.get(name);
    const repaired = donor && repairer.repair(acceptor, donor);
    if (repaired) yield repaired;
    if (!donor) report.skip('records with no donor');
    hasMissed ||= !donor;
  }
  // A donor that seemed to be missing may only be out of order, which reading on will show.
  while (hasMissed && !(await queue.next()).done);
}

class Repairer {
  private readonly decoder = new TagDecoder();
  private readonly encoder = new TagEncoder(new Occurrences());

  constructor(private readonly report: Reporter) {}

  repair(acceptor: BamRecord, donor: BamRecord): Buffer | undefined {
    const groups = this.decoder.decode(donor);
    const [whole, part] = [forwardRead(donor), forwardRead(acceptor)];
    const start = whole.indexOf(part);
    if (typeof groups === 'string') this.report.skip(`records whose donor has ${PROBLEMS[groups]}`);
    else if (part.length === 0) this.report.skip('records with no SEQ');
    else if (start < 0) this.report.skip("records whose sequence is not in their donor's");
    else if (whole.includes(part, start + 1))
      this.report.skip("records whose sequence is in their donor's more than once");
    else {
      for (const group of groups) {
        const { positions, mode } = group;
        group.keep((call) => positions[call] >= start && positions[call] < start + part.length);
        for (let call = 0; call < group.count; call++) positions[call] -= start;
        group.mode = mode;
      }
      return this.encoder.withCalls(acceptor, groups, spellingOf(donor, this.decoder.tags), true);
    }
    return undefined;
  }
}
