import { InputError, listSome } from '../../io/errors.js';
import { openInput } from '../../io/input.js';
import type { Reporter } from '../../io/reporter.js';
import { isGff, readGffGenes } from '../gff/read-gff.js';
import { type Gene, type GeneTable, PROTEIN_CODING } from './gene.js';
import { parseGeneTable } from './gene-table.js';

export const ALL_BIOTYPES = 'all';

/**
 * The one reader of genes: our gene table, modalysis's, a BED, a GFF3 or a GTF. Unless `biotypes` says otherwise, it
 * keeps every row of a table and the protein-coding genes of an annotation.
 */
export async function readGenes(path: string, report: Reporter, biotypes?: readonly string[]): Promise<GeneTable> {
  const input = await openInput(path);
  const file = input.name;
  if (isGff(input)) {
    const genes = keepBiotypes(await readGffGenes(input, report), biotypes ?? [PROTEIN_CODING], file, report);
    return { file, genes, expression: new Map() };
  }
  const table = await parseGeneTable(input, report);
  return biotypes ? { ...table, genes: keepBiotypes(table.genes, biotypes, file, report) } : table;
}

export function keepBiotypes<G extends Gene>(
  genes: readonly G[],
  biotypes: readonly string[],
  file: string,
  report: Reporter,
): readonly G[] {
  if (biotypes.includes(ALL_BIOTYPES)) return genes;
  const kept = genes.filter(({ biotype }) => biotypes.includes(biotype));
  const present = new Set(genes.map(({ biotype }) => biotype).filter(Boolean));
  const absent = biotypes.filter((biotype) => !present.has(biotype));
  const problem = `has no gene of the biotype ${listSome(absent)} (it states ${listSome(present)})`;
  if (kept.length === 0)
    throw new InputError(`${problem}; choose with gff-genes --biotypes, which takes all`, { file });
  if (absent.length > 0) report.warn(`${file}: ${problem}`);
  report.skip(`genes that are not ${biotypes.join(' or ')}`, genes.length - kept.length);
  return kept;
}
