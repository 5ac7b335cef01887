// nanopolish calls CpGs that lie close together as one group, and counts each read once for each CpG in it.
import { type Batch, pickRows } from '../../table/batch.js';
import type { LineReader } from '../text/line-reader.js';
import type { RowBlock } from '../text/row-block.js';
import type { Layout } from './layouts.js';

type Groups = NonNullable<Layout['groups']>;

/** Gives each CpG of a group a row with the group's reads, as nanopolish's own `--split-groups` does. */
export function splitGroups(rows: RowBlock, groups: Groups, batch: Batch): Batch {
  const sizes = new Float64Array(batch.length);
  rows.addWholes(groups.size, sizes);
  const sources: number[] = [];
  const offsets: number[] = [];
  for (let row = 0; row < batch.length; row++) {
    const own = sizes[row] === 1 ? [0] : offsetsIn(rows.at(row), groups, batch, row);
    for (const offset of own) offsets[sources.push(row) - 1] = offset;
  }
  if (sources.length === batch.length) return batch;
  const sites = pickRows(batch, sources);
  for (let row = 0; row < sites.length; row++) {
    sites.start[row] += offsets[row];
    sites.end[row] += offsets[row];
    for (let at = row * sites.width; at < (row + 1) * sites.width; at++) sites.counts[at] /= sizes[sources[row]];
  }
  return sites;
}

function offsetsIn(line: LineReader, { size, last, sequence }: Groups, batch: Batch, row: number): number[] {
  const places = [...line.text(sequence).matchAll(/CG/gi)].map(({ index }) => index);
  const offsets = places.map((place) => place - places[0]);
  const counts = batch.counts.subarray(row * batch.width, (row + 1) * batch.width);
  const isSound =
    offsets.length === line.whole(size) &&
    offsets.at(-1) === line.position(last) - batch.start[row] &&
    counts.every((count) => count % offsets.length === 0);
  return isSound
    ? offsets
    : line.fail("this group's size, span, counts and CpGs disagree; write the file again with --split-groups");
}
