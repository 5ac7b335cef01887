// Splits a segment's reads by haplotype or by the values of their tags, so that each part gets a pileup of its own.
import type { BamRecord } from '../../formats/bam/record.js';
import { tagId } from '../../formats/bam/tags.js';
import { writeTagValue } from '../../formats/sam/format.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Reporter } from '../../io/reporter.js';
import { lostRecords } from '../losses.js';
import { entryOf } from '../maps.js';
import type { RecordList } from '../reads/held-reads.js';
import type { Layout } from './layout.js';

/** Reads that are piled up together. The first `repeated` were in an earlier segment too. */
export interface Part {
  readonly key: string;
  readonly records: RecordList;
  readonly repeated: number;
}

const UNPHASED_RECORDS = lostRecords(
  'records without an HP tag of 1 or 2',
  'tag the reads with their haplotypes, as whatshap haplotag does',
);

export const HAPLOTYPE_KEYS = ['hp1', 'hp2', 'combined'];

let scratch: TextBuffer | undefined;

export function partition(
  records: RecordList,
  repeated: number,
  { isPhased, hasHaplotypeFiles, partitionTags = [] }: Layout,
  report: Reporter,
): Part[] {
  if (hasHaplotypeFiles) return haplotypeParts(records, repeated);
  if (!isPhased && partitionTags.length === 0) return [{ key: '', records, repeated }];
  const parts = new Map<string, { key: string; records: BamRecord[]; repeated: number }>();
  records.forEach((record, index) => {
    const key = keyOf(record, isPhased ? ['HP'] : partitionTags);
    if (isPhased && key !== '1' && key !== '2') {
      if (index >= repeated) report.skip(UNPHASED_RECORDS);
      return;
    }
    const part = entryOf(parts, key, () => ({ key, records: [], repeated: 0 }));
    part.records.push(record);
    if (index < repeated) part.repeated++;
  });
  return [...parts.values()];
}

/** The part with all the reads reports their problems, so to the haplotypes every read is a repeat. */
function haplotypeParts(records: RecordList, repeated: number): Part[] {
  return HAPLOTYPE_KEYS.map((key) => {
    if (key === 'combined') return { key, records, repeated };
    const forEach: RecordList['forEach'] = (visit) => {
      records.forEach((record, index) => {
        if (`hp${keyOf(record, ['HP'])}` === key) visit(record, index);
      });
    };
    return { key, records: { forEach }, repeated: Infinity };
  });
}

function keyOf(record: BamRecord, tags: readonly string[]): string {
  const values = tags.map((tag) => {
    const at = record.tag(tagId(tag));
    if (at < 0) return undefined;
    writeTagValue((scratch ??= new TextBuffer()), record, at);
    // The key becomes part of a file's name.
    return scratch
      .take()
      .toString()
      .replace(/[/\\%\p{Cc}]/gu, encodeURIComponent);
  });
  return values.every((value) => value === undefined)
    ? 'ungrouped'
    : values.map((value) => value ?? 'missing').join('_');
}
