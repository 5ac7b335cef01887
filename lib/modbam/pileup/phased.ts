// Turns the pileups of two haplotypes into one site table, with a sample for each.
import type { AlignmentHeader } from '../../formats/bam/header.js';
import { allocateBatch, type Batch, rowKey } from '../../table/batch.js';
import { type Header, withContigLengths } from '../../table/header.js';
import type { Names } from '../../table/names.js';
import { firstAbove } from '../../table/search.js';

const FIELDS = ['mod', 'valid'];
const HAPLOTYPES = ['hap1', 'hap2'];

export function phasedHeader(
  prefix: string | undefined,
  { contigs, lengths }: AlignmentHeader,
  facts: { isMerged: boolean; isCpg: boolean },
): Header {
  const columns = HAPLOTYPES.flatMap((name) =>
    FIELDS.map((field) => `${prefix === undefined ? '' : `${prefix}_`}${name}:${field}`),
  );
  const meta = [
    ...(facts.isMerged ? [['strands', 'merged'] as const] : []),
    ...(facts.isCpg ? [['context', 'CG'] as const] : []),
  ];
  return withContigLengths(
    { rows: 'sites', meta, columns },
    contigs.map((chrom, contig) => [chrom, lengths[contig]]),
  );
}

/**
 * Joins the haplotypes' bedMethyl rows on one segment, in the order of a site table. A haplotype that lacks a row gets
 * zeros.
 */
export function joinHaplotypes(all: readonly { haplotype: number; batch: Batch }[], names: Names): Batch {
  const { ranks } = names;
  const keyOf = (batch: Batch, row: number): number =>
    rowKey(batch.start[row], batch.strand[row], ranks[batch.name[row]]);
  const keys = new Float64Array(all.reduce((sum, { batch }) => sum + batch.length, 0));
  let count = 0;
  for (const { batch } of all) for (let row = 0; row < batch.length; row++) keys[count++] = keyOf(batch, row);
  const distinct = keys.sort().filter((key, index) => index === 0 || key !== keys[index - 1]);

  const width = HAPLOTYPES.length * FIELDS.length;
  const joined = allocateBatch({
    chrom: all[0].batch.chrom,
    length: distinct.length,
    names: [...names.list],
    width,
    texts: [],
  });
  joined.sites.fill(1);
  for (const { haplotype, batch } of all) {
    for (let row = 0; row < batch.length; row++) {
      const to = firstAbove(distinct, keyOf(batch, row)) - 1;
      joined.start[to] = batch.start[row];
      joined.end[to] = batch.end[row];
      joined.name[to] = batch.name[row];
      joined.strand[to] = batch.strand[row];
      for (let field = 0; field < FIELDS.length; field++)
        joined.counts[to * width + haplotype * FIELDS.length + field] += batch.counts[row * batch.width + field];
    }
  }
  return joined;
}
