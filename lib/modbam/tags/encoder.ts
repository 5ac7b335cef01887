// Writes groups of calls back into a record as MM and ML tags.
import type { BamRecord } from '../../formats/bam/record.js';
import { tagIdAt } from '../../formats/bam/tags.js';
import { COMMA } from '../../formats/text/bytes.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { ABSENT, type CallGroup } from '../calls/call-group.js';
import { codeName, NOT_A_BASE, READ_BASES } from '../calls/codes.js';
import { isMl, isMm, isMn, type ModTags, tagsWhere } from './find-tags.js';
import type { Occurrences } from './occurrences.js';

/** The names to write the two tags under. */
export type Spelling = readonly [mm: string, ml: string];

const isCallTag = (id: number): boolean => isMm(id) || isMl(id);
const isModTag = (id: number): boolean => isCallTag(id) || isMn(id);

/** Rebuilds records around new modification tags. A result is valid until the next call. */
export class TagEncoder {
  private readonly out = new TextBuffer();
  private readonly ml = new TextBuffer();

  constructor(private readonly occurrences: Occurrences) {}

  /**
   * Removes the old MM and ML, and appends new ones. If only the pair `read` was decoded, the other pairs are put after
   * them.
   */
  withCalls(record: BamRecord, groups: readonly CallGroup[], spelling: Spelling, read?: ModTags): Buffer {
    this.copyWithout(record, isCallTag);
    this.writeCalls(record, groups, spelling);
    for (const at of read ? tagsWhere(record, isCallTag) : [])
      if (at !== read?.mm && at !== read?.ml) this.out.bytes(record.bytes, at, record.nextTag(at));
    return this.finish();
  }

  /** Removes every old MM, ML and MN, and appends new ones. */
  withCallsAndLength(record: BamRecord, groups: readonly CallGroup[], spelling: Spelling): Buffer {
    this.copyWithout(record, isModTag);
    this.writeCalls(record, groups, spelling);
    writeUint32(this.out.text('MNi'), record.length);
    return this.finish();
  }

  private writeCalls(record: BamRecord, groups: readonly CallGroup[], [mm, ml]: Spelling): void {
    const { out } = this;
    out.text(`${mm}Z`);
    for (const group of groups) {
      const base = READ_BASES[group.base];
      const start = base + STRAND_SYMBOLS[group.strand];
      // The bases that an `N` entry leaves out must not read back as canonical: their calls are in entries of their
      // own.
      const mode = group.base === NOT_A_BASE ? '?' : group.mode;
      if (group.codes.length === 0 && group.base !== NOT_A_BASE) out.text(`${start}${base}${mode};`);
      group.codes.forEach((code, column) => {
        out.text(start + codeName(code) + mode);
        this.writeEntry(group, column, this.occurrences.of(record, group.base));
        out.text(';');
      });
    }
    const bytes = this.ml.take();
    writeUint32(out.byte(0).text(`${ml}BC`), bytes.length).bytes(bytes);
  }

  private writeEntry(group: CallGroup, column: number, occurrences: Int32Array): void {
    const { out, ml } = this;
    const { positions, probabilities, inferred, count } = group;
    const width = group.codes.length;
    const listsInferred = group.mode === '?';
    for (let call = 0, rank = 0; call < count; call++) {
      const probability = probabilities[call * width + column];
      if (probability === ABSENT || (inferred[call] === 1 && !listsInferred)) continue;
      const first = rank;
      while (occurrences[rank] < positions[call]) rank++;
      out.byte(COMMA).number(rank++ - first);
      ml.byte(Math.min(255, (256 * probability) | 0));
    }
  }

  private copyWithout(record: BamRecord, isDropped: (id: number) => boolean): void {
    const { bytes } = record;
    this.out.bytes(bytes, record.from, record.tagsAt);
    for (let at = record.tagsAt; at < record.to;) {
      const next = record.nextTag(at);
      if (!isDropped(tagIdAt(bytes, at))) this.out.bytes(bytes, at, next);
      at = next;
    }
  }

  private finish(): Buffer {
    const bytes = this.out.take();
    bytes.writeUInt32LE(bytes.length - 4);
    return bytes;
  }
}

function writeUint32(out: TextBuffer, value: number): TextBuffer {
  for (let shift = 0; shift < 32; shift += 8) out.byte((value >>> shift) & 0xff);
  return out;
}

export function spellingOf({ bytes }: BamRecord, { mm, ml }: ModTags): Spelling {
  const name = bytes.toString('latin1', mm, mm + 2);
  return [name, ml >= 0 ? bytes.toString('latin1', ml, ml + 2) : name === 'MM' ? 'ML' : 'Ml'];
}
