// Gives each record new modification tags: the work of modbam-adjust, modbam-call and modbam-retag.
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { transferableCopy } from '../../io/buffers.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { markSites, type Motif, ON_PLUS } from '../../motif/reference-motif.js';
import { ABSENT, type CallGroup } from '../calls/call-group.js';
import { Caller, FAILED, type Thresholds } from '../calls/caller.js';
import { dropOverfullCalls } from '../calls/overfull.js';
import { transform, type Transforms } from '../calls/transforms.js';
import { CALLS, lossesByProblem, lostRecords, OVERFULL_CALLS, RECORDS, TagWarnings } from '../losses.js';
import { TagDecoder } from '../tags/decoder.js';
import { spellingOf, TagEncoder } from '../tags/encoder.js';
import { forwardRead } from '../tags/occurrences.js';
import { PROBLEMS } from '../tags/problems.js';

const UNCHANGED_RECORDS = lossesByProblem((cause, remedy) =>
  lostRecords(`records with ${cause}, which are written unchanged`, remedy),
);

export interface RewriteSettings {
  readonly file: string;
  readonly transforms?: Transforms;
  /** Calls that fail these thresholds are deleted. */
  readonly thresholds?: Thresholds;
  /** Whether the state that passed gets a probability of 1, and the others 0. */
  readonly makesCalls?: boolean;
  /**
   * Only the calls in these motifs are kept, or with `discardMotifs` the others. They are matched in the read, not the
   * reference.
   */
  readonly motifs?: readonly Motif[];
  readonly discardMotifs?: boolean;
  /** If this is given, the tags are named MM and ML whatever they were named before, and get this mode. */
  readonly retag?: { readonly mode: '?' | '.'; readonly dropsInferred: boolean };
  readonly failFast?: boolean;
}

export function rewriteJob(settings: RewriteSettings, report: Reporter) {
  const { transforms = {}, motifs = [], retag, file } = settings;
  const decoder = new TagDecoder();
  const encoder = new TagEncoder(decoder.occurrences);
  const caller = settings.thresholds && new Caller(settings.thresholds, report);
  const tagWarnings = new TagWarnings(report);
  const out = new TextBuffer();
  let calls = 0;

  function rewrite(record: BamRecord): Buffer {
    const decoded = decoder.decode(record);
    if (typeof decoded === 'string') {
      if (settings.failFast)
        throw new InputError(
          `read ${record.name} has ${PROBLEMS[decoded].what}; leave out --ff to pass over such reads`,
          {
            file,
          },
        );
      report.skip(UNCHANGED_RECORDS[decoded]);
      return record.view();
    }
    tagWarnings.check(decoder);
    const groups = transform(decoded, record.length, transforms);
    const inMotif = motifs.length > 0 ? motifPositions(record, motifs) : undefined;
    for (const group of groups) {
      calls += group.count;
      if (caller) {
        // A call that two codes claim has no state to pass in. Where nothing is called, it is kept.
        const dropped = dropOverfullCalls(group);
        if (dropped > 0) report.skip(OVERFULL_CALLS, dropped);
        applyThresholds(group, caller.call(group), settings.makesCalls ?? false);
      }
      if (inMotif)
        group.keep((call) => ((inMotif[group.positions[call]] & ON_PLUS) === 0) === (settings.discardMotifs ?? false));
      if (retag?.dropsInferred) group.keep((call) => group.inferred[call] === 0);
      if (retag) group.mode = retag.mode;
    }
    const { tags, unusedTags } = decoder;
    return encoder.withCalls(
      record,
      groups,
      retag ? ['MM', 'ML'] : spellingOf(record, tags),
      unusedTags > 0 ? tags : undefined,
    );
  }

  return (block: Uint8Array): Uint8Array => {
    const records = recordsIn(block, file);
    calls = 0;
    for (const record of records) out.bytes(rewrite(record));
    report.saw(RECORDS, records.length);
    report.saw(CALLS, calls);
    return transferableCopy(out.take());
  };
}

function applyThresholds(group: CallGroup, states: Int16Array, makesCalls: boolean): void {
  const { probabilities, codes, count } = group;
  for (let call = 0, at = 0; makesCalls && call < count; call++) {
    for (let column = 0; column < codes.length; column++, at++) {
      if (probabilities[at] !== ABSENT) probabilities[at] = states[call] === column + 1 ? 1 : 0;
    }
  }
  group.keep((call) => states[call] !== FAILED);
}

function motifPositions(record: BamRecord, motifs: readonly Motif[]): Uint8Array {
  const bases = forwardRead(record);
  return motifs.map((motif) => markSites(bases, motif)).reduce((all, marks) => all.map((mark, at) => mark | marks[at]));
}
