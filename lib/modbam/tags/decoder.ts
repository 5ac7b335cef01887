import type { BamRecord } from '../../formats/bam/record.js';
import { ARRAY_HEADER_SIZE, integerTag, isArrayOf, TAG_HEADER_SIZE, tagType } from '../../formats/bam/tags.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { firstAbove } from '../arrays.js';
import { CallGroup } from '../call-group.js';
import { BASES, NOT_A_BASE } from '../codes.js';
import { dropOverfullCalls, fillGroup, type Listing } from './fill-group.js';
import { findModTags, type ModTags } from './find-tags.js';
import { ANY_BASE, type Entry, MmParser } from './mm-parser.js';
import { forwardBase, Occurrences } from './occurrences.js';
import type { Problem } from './problems.js';

/** Turns MM and ML tags into calls. What it gives is valid until it is given another record. */
export class TagDecoder {
  readonly occurrences = new Occurrences();
  tags: ModTags = { mm: -1, ml: -1, mn: -1, instances: 0 };
  /** Empty unless the MM tag could be parsed. */
  entries: readonly Entry[] = [];
  /** How many calls were dropped because their probabilities add up to more than 1. */
  overfull = 0;
  private readonly parser = new MmParser();
  private readonly groups = [PLUS, MINUS].flatMap((strand) =>
    Array.from(BASES, (_, base) => new CallGroup(strand, base)),
  );

  /** The groups come by strand, then base. */
  decode(record: BamRecord): CallGroup[] | Problem {
    this.entries = [];
    this.overfull = 0;
    this.tags = findModTags(record);
    const { mm, ml } = this.tags;
    const entries = problemWithTags(record, this.tags) ?? this.parser.parse(record.bytes, mm + TAG_HEADER_SIZE);
    if (typeof entries === 'string') return entries;
    this.entries = entries;
    const listings = this.listings(record, record.bytes.subarray(ml + ARRAY_HEADER_SIZE, record.nextTag(ml)));
    if (typeof listings === 'string') return listings;

    const groups: CallGroup[] = [];
    for (const group of this.groups) {
      if (!listings.some((listing) => listing.group === group)) continue;
      const own = listings.filter((listing) => listing.group === group);
      fillGroup(group, own, this.occurrences.of(record, group.base));
      if (own.length > 1 || group.codes.length > 1) this.overfull += dropOverfullCalls(group);
      if (group.count > 0) groups.push(group);
    }
    return groups;
  }

  private listings(record: BamRecord, ml: Uint8Array): Listing[] | Problem {
    const listings: Listing[] = [];
    let used = 0;
    for (const { head, ranks } of this.entries) {
      if (ranks.length === 0 && head.mode === '?') continue;
      const occurrences = head.base === ANY_BASE ? record : this.occurrences.of(record, head.base);
      if (ranks.length > 0 && ranks[ranks.length - 1] >= occurrences.length) return 'invalid-MM-tag';
      const bytes = ml.subarray(used, (used += ranks.length * head.codes.length));
      if (used > ml.length) return 'invalid-ML-tag';
      if (head.base !== ANY_BASE)
        listings.push({ group: this.groups[4 * head.strand + head.base], head, ranks, bytes });
      else if (ranks.some((position) => forwardBase(record, position) === NOT_A_BASE)) return 'invalid-DNA-RNA-base';
      else listings.push(...this.byActualBase(record, { head, ranks }, bytes));
    }
    return listings;
  }

  /** An `N` entry counts all bases. Each of its calls belongs with the base it lands on. */
  private byActualBase(record: BamRecord, { head, ranks: positions }: Entry, bytes: Uint8Array): Listing[] {
    const width = head.codes.length;
    return this.groups.slice(4 * head.strand, 4 * head.strand + 4).flatMap((group) => {
      const isOnBase = (call: number): boolean => forwardBase(record, positions[call]) === group.base;
      const occurrences = this.occurrences.of(record, group.base);
      const ranks = positions
        .filter((_, call) => isOnBase(call))
        .map((position) => firstAbove(occurrences, position - 1));
      return ranks.length === 0
        ? []
        : { group, head, ranks, bytes: bytes.filter((_, at) => isOnBase(Math.floor(at / width))) };
    });
  }
}

export function problemWithTags(record: BamRecord, { mm, ml, mn }: ModTags): Problem | undefined {
  if (mm < 0) return 'MM-tag-missing';
  if (tagType(record.bytes, mm) !== 'Z') return 'invalid-MM-tag';
  if (ml < 0) return 'ML-tag-missing';
  if (!isArrayOf(record.bytes, ml, 'C')) return 'invalid-ML-tag';
  if (mn >= 0) return integerTag(record.bytes, mn) === record.length ? undefined : 'invalid-MN-tag';
  return record.isPrimary ? undefined : 'non-primary-no-MN';
}
