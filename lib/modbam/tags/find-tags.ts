import type { BamRecord } from '../../formats/bam/record.js';
import { tagId, tagIdAt } from '../../formats/bam/tags.js';

export const [MM, OLD_MM, ML, OLD_ML, MN] = ['MM', 'Mm', 'ML', 'Ml', 'MN'].map(tagId);

/** Where a record's modification tags start, or -1. */
export interface ModTags {
  readonly mm: number;
  readonly ml: number;
  readonly mn: number;
  /** Of MM and ML together, in either spelling. */
  readonly instances: number;
}

export function findModTags(record: BamRecord): ModTags {
  const { bytes, to } = record;
  let mm = -1;
  let ml = -1;
  let mn = -1;
  let instances = 0;
  for (let at = record.tagsAt; at < to; at = record.nextTag(at)) {
    const id = tagIdAt(bytes, at);
    if (id === MN && mn < 0) mn = at;
    if (id !== MM && id !== OLD_MM && id !== ML && id !== OLD_ML) continue;
    instances++;
    if (id === MM ? mm < 0 || tagIdAt(bytes, mm) !== MM : id === OLD_MM && mm < 0) mm = at;
    if (id === ML ? ml < 0 || tagIdAt(bytes, ml) !== ML : id === OLD_ML && ml < 0) ml = at;
  }
  return { mm, ml, mn, instances };
}
