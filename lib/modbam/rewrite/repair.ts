// Copies calls from whole reads onto the same reads after trimming or clipping has spoilt their tags.
import type { BamRecord } from '../../formats/bam/record.js';
import type { Reporter } from '../../io/reporter.js';
import { lossesByProblem, lostRecords, RECORDS, TagWarnings } from '../losses.js';
import { entryOf } from '../maps.js';
import type { Reads } from '../reads/reads.js';
import { TagDecoder } from '../tags/decoder.js';
import { spellingOf, TagEncoder } from '../tags/encoder.js';
import { forwardRead, Occurrences } from '../tags/occurrences.js';
import { NameOrders } from './name-orders.js';

const SAME_RUN = 'give the reads that these came from as --donor-bam';
const NO_DONOR = lostRecords('records with no donor', SAME_RUN);
const NO_BASES = lostRecords('records with no SEQ', 'align the reads again with the sequence in every record');
const NOT_IN_DONOR = lostRecords("records whose sequence is not in their donor's", `${SAME_RUN}, untrimmed`);
const TWICE_IN_DONOR = lostRecords(
  "records whose sequence is in their donor's more than once",
  'trim the reads less, or call their modified bases again',
);
const INVALID_DONORS = lossesByProblem((cause) =>
  lostRecords(`records whose donor has ${cause}`, 'give a --donor-bam that passes modbam-check'),
);

/** Gives the acceptors' records with their donors' calls. Each buffer is valid until the next is asked for. */
export async function* repairRecords(donors: Reads, acceptors: Reads, report: Reporter): AsyncGenerator<Buffer> {
  const orders = new NameOrders();
  const repairer = new Repairer(report);
  const queue = orders.checked(donors);
  /** Donors that this acceptor or a later one may need. */
  const held = new Map<string, BamRecord[]>();
  let next = await queue.next();
  let hasMissed = false;
  let count = 0;
  for await (const [name, acceptor] of orders.checked(acceptors)) {
    for (const other of held.keys()) if (!orders.mayFollow(other, name)) held.delete(other);
    for (
      ;
      !donorFor(acceptor, held.get(name)) && !next.done && orders.mayFollow(name, next.value[0]);
      next = await queue.next()
    ) {
      const [other, donor] = next.value;
      if (donor.isPrimary && orders.mayFollow(other, name)) entryOf(held, other, () => []).push(donor);
    }
    const donor = donorFor(acceptor, held.get(name));
    count++;
    const repaired = donor && repairer.repair(acceptor, donor);
    if (repaired) yield repaired;
    if (!donor) report.skip(NO_DONOR);
    hasMissed ||= !donor;
  }
  report.saw(RECORDS, count);
  // A donor that seemed to be missing may only be out of order, which reading on will show.
  while (hasMissed && !(await queue.next()).done);
}

/** Mates share a name. A record that is not marked as a mate goes with either. */
function donorFor({ mate }: BamRecord, donors: readonly BamRecord[] = []): BamRecord | undefined {
  return donors.find((donor) => donor.mate === mate || donor.mate === 0 || mate === 0);
}

class Repairer {
  private readonly decoder = new TagDecoder();
  private readonly encoder = new TagEncoder(new Occurrences());
  private readonly tagWarnings: TagWarnings;

  constructor(private readonly report: Reporter) {
    this.tagWarnings = new TagWarnings(report);
  }

  repair(acceptor: BamRecord, donor: BamRecord): Buffer | undefined {
    const groups = this.decoder.decode(donor);
    const [whole, part] = [forwardRead(donor), forwardRead(acceptor)];
    const start = whole.indexOf(part);
    if (typeof groups === 'string') this.report.skip(INVALID_DONORS[groups]);
    else if (part.length === 0) this.report.skip(NO_BASES);
    else if (start < 0) this.report.skip(NOT_IN_DONOR);
    else if (whole.includes(part, start + 1)) this.report.skip(TWICE_IN_DONOR);
    else {
      this.tagWarnings.check(this.decoder);
      for (const group of groups) {
        const { positions, mode } = group;
        group.keep((call) => positions[call] >= start && positions[call] < start + part.length);
        for (let call = 0; call < group.count; call++) positions[call] -= start;
        group.mode = mode;
      }
      return this.encoder.withCallsAndLength(acceptor, groups, spellingOf(donor, this.decoder.tags));
    }
    return undefined;
  }
}
