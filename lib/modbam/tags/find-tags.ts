// Finds the MM, ML and MN tags of a record. MM and ML may also have their older names, Mm and Ml.
import type { BamRecord } from '../../formats/bam/record.js';
import { tagId, tagIdAt } from '../../formats/bam/tags.js';

const [MM, OLD_MM, ML, OLD_ML, MN] = ['MM', 'Mm', 'ML', 'Ml', 'MN'].map(tagId);

export const isMm = (id: number): boolean => id === MM || id === OLD_MM;
export const isMl = (id: number): boolean => id === ML || id === OLD_ML;
export const isMn = (id: number): boolean => id === MN;

/** The offset in the record's bytes of each modification tag, or -1 for one that it lacks. */
export interface ModTags {
  readonly mm: number;
  readonly ml: number;
  readonly mn: number;
  /** How many more MM and ML tags it has, in either spelling. */
  readonly extra: number;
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
    if (!isMm(id) && !isMl(id)) continue;
    instances++;
    if (id === MM ? mm < 0 || tagIdAt(bytes, mm) !== MM : id === OLD_MM && mm < 0) mm = at;
    if (id === ML ? ml < 0 || tagIdAt(bytes, ml) !== ML : id === OLD_ML && ml < 0) ml = at;
  }
  return { mm, ml, mn, extra: instances - Number(mm >= 0) - Number(ml >= 0) };
}

/** Where each tag starts whose id passes the test. */
export function tagsWhere(record: BamRecord, isWanted: (id: number) => boolean): number[] {
  const places: number[] = [];
  for (let at = record.tagsAt; at < record.to; at = record.nextTag(at))
    if (isWanted(tagIdAt(record.bytes, at))) places.push(at);
  return places;
}
