// Turns a record's MM and ML tags into groups of calls, or says why it cannot.
import type { BamRecord } from '../../formats/bam/record.js';
import { ARRAY_HEADER_SIZE, integerTag, isArrayOf, TAG_HEADER_SIZE, tagType } from '../../formats/bam/tags.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { firstAbove } from '../../table/search.js';
import { CallGroup } from '../calls/call-group.js';
import { READ_BASES } from '../calls/codes.js';
import { CERTAIN_BYTE, fillGroup, type Listing } from './fill-group.js';
import { findModTags, isMl, isMm, type ModTags, tagsWhere } from './find-tags.js';
import { ANY_BASE, type Entry, MmParser } from './mm-parser.js';
import { forwardBase, Occurrences } from './occurrences.js';
import type { Problem } from './problems.js';

/** The decoder drops no call. What it gives is valid until it is given another record. */
export class TagDecoder {
  readonly occurrences = new Occurrences();
  tags: ModTags = { mm: -1, ml: -1, mn: -1, extra: 0 };
  /** The entries of the last record's MM tag. There are none if it could not be parsed. */
  entries: readonly Entry[] = [];
  /** How many of the extra MM and ML tags could not be read with the first pair. It is all of them or none. */
  unusedTags = 0;
  /** Whether ML has bytes that MM has no use for. */
  hasLongMl = false;
  private readonly parser = new MmParser();
  private readonly groups = [PLUS, MINUS].map((strand) =>
    Array.from(READ_BASES, (_, base) => new CallGroup(strand, base)),
  );

  /** The groups are in order of strand, and then of base. */
  decode(record: BamRecord): CallGroup[] | Problem {
    this.entries = [];
    this.tags = findModTags(record);
    const { mm, ml, extra } = this.tags;
    const problem = problemWithTags(record, this.tags);
    if (problem) return problem;
    const joined = extra > 0 ? this.listingsOfAllPairs(record) : undefined;
    this.unusedTags = joined ? 0 : extra;
    const listings =
      joined ?? this.listings(record, record.bytes, mm + TAG_HEADER_SIZE, ml < 0 ? undefined : bytesOfMl(record, ml));
    if (typeof listings === 'string') return listings;

    const groups: CallGroup[] = [];
    for (const ofStrand of this.groups) {
      for (const group of ofStrand) {
        if (!listings.some((listing) => listing.group === group)) continue;
        const own = listings.filter((listing) => listing.group === group);
        fillGroup(group, own, this.occurrences.of(record, group.base));
        if (group.count > 0) groups.push(group);
      }
    }
    return groups;
  }

  /** A second caller may append a pair of its own. Pairs are read as one, unless two of them speak of the same code. */
  private listingsOfAllPairs(record: BamRecord): Listing[] | undefined {
    const { bytes } = record;
    const [mms, mls] = [isMm, isMl].map((test) => tagsWhere(record, test));
    const areSound = mms.every((at) => tagType(bytes, at) === 'Z') && mls.every((at) => isArrayOf(bytes, at, 'C'));
    if (mms.length !== mls.length || !areSound) return undefined;
    const texts = mms.map((at) => bytes.toString('latin1', at + TAG_HEADER_SIZE, record.nextTag(at) - 1));
    const ml = Buffer.concat(mls.map((at) => bytesOfMl(record, at)));
    const listings = this.listings(record, Buffer.from(`${texts.join(';')}\0`, 'latin1'), 0, ml);
    const kinds = this.entries.flatMap(({ head }) => head.codes.map((code) => 2 * code + head.strand));
    return typeof listings === 'string' || this.hasLongMl || new Set(kinds).size < kinds.length ? undefined : listings;
  }

  /** MM's text starts at `from`. Without ML, which is optional, each base that is listed is modified. */
  private listings(record: BamRecord, mm: Buffer, from: number, ml: Uint8Array | undefined): Listing[] | Problem {
    const entries = this.parser.parse(mm, from);
    if (typeof entries === 'string') return entries;
    this.entries = entries;
    const listings: Listing[] = [];
    let used = 0;
    for (const { head, ranks } of entries) {
      if (ranks.length === 0 && head.mode === '?') continue;
      const occurrences = head.base === ANY_BASE ? record : this.occurrences.of(record, head.base);
      if (ranks.length > 0 && ranks[ranks.length - 1] >= occurrences.length) return 'invalid-MM-tag';
      const size = ranks.length * head.codes.length;
      const bytes = ml ? ml.subarray(used, (used += size)) : Buffer.allocUnsafe(size).fill(CERTAIN_BYTE);
      if (bytes.length < size) return 'invalid-ML-tag';
      if (head.base === ANY_BASE) listings.push(...this.byActualBase(record, { head, ranks }, bytes));
      else listings.push({ group: this.groups[head.strand][head.base], head, ranks, bytes });
    }
    this.hasLongMl = used < (ml?.length ?? 0);
    return listings;
  }

  /** An `N` entry counts all bases. Each of its calls belongs with the base it lands on. */
  private byActualBase(record: BamRecord, { head, ranks: positions }: Entry, bytes: Uint8Array): Listing[] {
    const width = head.codes.length;
    return this.groups[head.strand].flatMap((group) => {
      const isOnBase = (call: number): boolean => forwardBase(record, positions[call]) === group.base;
      const own = positions.filter((_, call) => isOnBase(call));
      if (own.length === 0) return [];
      const occurrences = this.occurrences.of(record, group.base);
      const ranks = own.map((position) => firstAbove(occurrences, position - 1));
      return { group, head, ranks, bytes: bytes.filter((_, at) => isOnBase(Math.floor(at / width))) };
    });
  }
}

function bytesOfMl(record: BamRecord, at: number): Uint8Array {
  return record.bytes.subarray(at + ARRAY_HEADER_SIZE, record.nextTag(at));
}

export function problemWithTags(record: BamRecord, { mm, ml, mn }: ModTags): Problem | undefined {
  if (mm < 0) return 'MM-tag-missing';
  if (tagType(record.bytes, mm) !== 'Z') return 'invalid-MM-tag';
  if (ml >= 0 && !isArrayOf(record.bytes, ml, 'C')) return 'invalid-ML-tag';
  if (mn >= 0) return integerTag(record.bytes, mn) === record.length ? undefined : 'invalid-MN-tag';
  return record.isPrimary ? undefined : 'non-primary-no-MN';
}
