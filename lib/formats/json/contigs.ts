import { MAX_POSITION } from '../../table/limits.js';
import { asInteger, asName, listOf, member } from './shape.js';

/** Reads a list of `{ name, LENGTH_KEY }`. Undefined if it is malformed or repeats a name. */
export function contigsFromJson(list: unknown, lengthKey: string): Map<string, number> | undefined {
  const contigs = listOf(list, (contig): [string, number] | undefined => {
    const name = asName(member(contig, 'name'));
    const length = asInteger(member(contig, lengthKey), 0, MAX_POSITION);
    return name === undefined || length === undefined ? undefined : [name, length];
  });
  const lengths = new Map(contigs);
  return lengths.size === contigs?.length ? lengths : undefined;
}
