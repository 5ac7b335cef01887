// Mates in one slice store only the way to each other, and their other mate fields are worked out as htslib does.
import type { RecordFields } from '../bam/encode.js';
import { FIRST_MATE, MATE_REVERSE, MATE_UNMAPPED, PAIRED, REVERSE, UNMAPPED } from '../bam/record.js';

export type SliceRecord = { -readonly [Field in keyof RecordFields]: RecordFields[Field] } & {
  /** Where the alignment ends on the reference. */
  end: number;
  /** The index of the template's next record, if that is later in the slice. */
  next?: number;
};

/** Fills in the mate fields. A template that was stored with no name gets the one for its first record's index. */
export function joinMates(records: readonly SliceRecord[], nameFor: (index: number) => Uint8Array): void {
  records.forEach((first, index) => {
    if (first.name.length === 0) first.name = nameFor(index);
    if (first.next === undefined) return;
    const template = [first];
    for (let record = first; record.next !== undefined;) {
      const mate = records.at(record.next);
      if (!mate) throw new Error("a read's mate is not in its slice");
      record.next = undefined;
      template.push((record = mate));
    }
    joinTemplate(template);
  });
}

function joinTemplate(template: readonly SliceRecord[]): void {
  const [first] = template;
  const start = Math.min(...template.map(({ position }) => position));
  const end = Math.max(...template.map((record) => record.end));
  const length = template.every(({ contig }) => contig === first.contig) ? end - start : 0;
  const leftmost = template.filter(({ position }) => position === start);
  template.forEach((record, index) => {
    const mate = template[(index + 1) % template.length];
    // Of mates that start together, the first of the pair has the positive length, as in samtools 1.16.
    const isPositive = record.position === start && (leftmost.length === 1 || (record.flag & FIRST_MATE) !== 0);
    if (record.name.length === 0) record.name = first.name;
    record.mateContig = mate.contig;
    record.matePosition = mate.position;
    record.templateLength = (record.flag | mate.flag) & UNMAPPED ? 0 : isPositive ? length : -length;
    record.flag |= PAIRED | (mate.flag & UNMAPPED ? MATE_UNMAPPED : 0) | (mate.flag & REVERSE ? MATE_REVERSE : 0);
  });
}
