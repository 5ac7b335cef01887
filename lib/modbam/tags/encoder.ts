import type { BamRecord } from '../../formats/bam/record.js';
import { tagIdAt } from '../../formats/bam/tags.js';
import { COMMA } from '../../formats/text/bytes.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { ABSENT, type CallGroup } from '../call-group.js';
import { BASES, codeName } from '../codes.js';
import { ML, MM, MN, type ModTags, OLD_ML, OLD_MM } from './find-tags.js';
import type { Occurrences } from './occurrences.js';

/** The names to write the two tags under. */
export type Spelling = readonly [mm: string, ml: string];

const CALL_TAGS = [MM, OLD_MM, ML, OLD_ML];
const ALL_MOD_TAGS = [...CALL_TAGS, MN];

/** Rebuilds records around new modification tags. A result is valid until the next call. */
export class TagEncoder {
  private readonly out = new TextBuffer();
  private readonly ml = new TextBuffer();

  constructor(private readonly occurrences: Occurrences) {}

  withoutCalls(record: BamRecord): Buffer {
    this.copyWithout(record, ALL_MOD_TAGS);
    return this.finish();
  }

  /** The old MM and ML go, and the new ones come last. With `setsLength`, so does MN. */
  withCalls(record: BamRecord, groups: readonly CallGroup[], [mm, ml]: Spelling, setsLength = false): Buffer {
    const { out } = this;
    this.copyWithout(record, setsLength ? ALL_MOD_TAGS : CALL_TAGS);
    out.text(`${mm}Z`);
    for (const group of groups) {
      const start = BASES[group.base] + STRAND_SYMBOLS[group.strand];
      if (group.codes.length === 0) out.text(`${start}${BASES[group.base]}${group.mode};`);
      group.codes.forEach((code, column) => {
        out.text(start + codeName(code) + group.mode);
        this.writeEntry(group, column, this.occurrences.of(record, group.base));
        out.text(';');
      });
    }
    const bytes = this.ml.take();
    writeUint32(out.byte(0).text(`${ml}BC`), bytes.length).bytes(bytes);
    if (setsLength) writeUint32(out.text('MNi'), record.length);
    return this.finish();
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

  private copyWithout(record: BamRecord, dropped: readonly number[]): void {
    const { bytes } = record;
    this.out.bytes(bytes, record.from, record.tagsAt);
    for (let at = record.tagsAt; at < record.to;) {
      const next = record.nextTag(at);
      if (!dropped.includes(tagIdAt(bytes, at))) this.out.bytes(bytes, at, next);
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
  return [bytes.toString('latin1', mm, mm + 2), bytes.toString('latin1', ml, ml + 2)];
}
