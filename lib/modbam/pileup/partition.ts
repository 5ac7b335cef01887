// Splits a segment's reads by haplotype or by the values of their tags, so that each part gets a pileup of its own.
import type { BamRecord } from '../../formats/bam/record.js';
import { tagId } from '../../formats/bam/tags.js';
import { writeTagValue } from '../../formats/sam/format.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Reporter } from '../../io/reporter.js';
import { firstAbove } from '../../table/search.js';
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

export const UNGROUPED = 'ungrouped';
export const HAPLOTYPE_KEYS = ['hp1', 'hp2', 'combined'];

/** Reads that wait in a spool are read again for each part, unless there are more parts than this, as with barcodes. */
const MOST_READINGS = 32;

let scratch: TextBuffer | undefined;

export function partition(
  records: RecordList,
  repeated: number,
  { isPhased, hasHaplotypeFiles, partitionTags = [] }: Layout,
  report: Reporter,
): Part[] {
  if (hasHaplotypeFiles) return haplotypeParts(records, repeated);
  if (!isPhased && partitionTags.length === 0) return [{ key: '', records, repeated }];
  const tags = isPhased ? ['HP'] : partitionTags;
  // For each key, the indexes of its records.
  const members = new Map<string, number[]>();
  records.forEach((record, index) => {
    const key = keyOf(record, tags);
    if (!isPhased || key === '1' || key === '2') entryOf(members, key, () => []).push(index);
    else if (index >= repeated) report.skip(UNPHASED_RECORDS);
  });
  const held = Array.isArray(records) || members.size > MOST_READINGS ? inMemory(records) : undefined;
  return [...members].map(([key, indexes]) => ({
    key,
    records: held ? indexes.map((index) => held[index]) : picked(records, indexes),
    repeated: firstAbove(indexes, repeated - 1),
  }));
}

function inMemory(records: RecordList): BamRecord[] {
  const all: BamRecord[] = [];
  records.forEach((record) => all.push(record));
  return all;
}

function picked(records: RecordList, indexes: readonly number[]): RecordList {
  return {
    forEach(visit) {
      let next = 0;
      records.forEach((record, index) => {
        if (index === indexes[next]) visit(record, next++);
      });
    },
  };
}

/** The part with all the reads reports their problems, so to the haplotypes every read is a repeat. */
function haplotypeParts(records: RecordList, repeated: number): Part[] {
  const members = new Map(HAPLOTYPE_KEYS.map((key): [string, number[]] => [key, []]));
  records.forEach((record, index) => members.get(`hp${keyOf(record, ['HP'])}`)?.push(index));
  return [...members].map(([key, indexes]) =>
    key === 'combined' ? { key, records, repeated } : { key, records: picked(records, indexes), repeated: Infinity },
  );
}

/** The values of a record's tags, joined. */
export function keyOf(record: BamRecord, tags: readonly string[]): string {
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
  return values.every((value) => value === undefined) ? UNGROUPED : values.map((value) => value ?? 'missing').join('_');
}
