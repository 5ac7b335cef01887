import { InputError, listSome } from '../../io/errors.js';
import { openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { isGff, readGeneModels, readGffGenes } from '../gff/read-gff.js';
import { parseGeneTable } from './gene-table.js';
import { type Gene, type GeneTable, PROTEIN_CODING } from './gene.js';

export const ALL_BIOTYPES = 'all';

export interface Wanted {
  /** Without these, every row of a table is taken, and the protein-coding genes of a GFF3 or GTF. */
  readonly biotypes?: readonly string[];
  /** Read each gene's exons and UTRs, which only a GFF3 or GTF allows. */
  readonly parts?: boolean;
}

/** The one reader of genes: our gene table, modalysis's, a BED, a GFF3 or a GTF. */
export async function readAnnotation(path: string, { biotypes, parts }: Wanted, report: Reporter): Promise<GeneTable> {
  const input = await openInput(path);
  const file = input.name;
  if (isGff(input)) {
    const genes = await (parts ? readGeneModels : readGffGenes)(input, report);
    return { file, genes: keepBiotypes(genes, biotypes ?? [PROTEIN_CODING], file, report), expression: new Map() };
  }
  if (parts) throw new InputError('is not a GFF3 or GTF, so it has no exons or UTRs', { file });
  const table = await parseGeneTable(input, report);
  return biotypes ? { ...table, genes: keepBiotypes(table.genes, biotypes, file, report) } : table;
}

export function readGenes(path: string, report: Reporter, biotypes?: readonly string[]): Promise<GeneTable> {
  return readAnnotation(path, { biotypes }, report);
}

function keepBiotypes<G extends Gene>(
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
  if (kept.length === 0) throw new InputError(`${problem}; try gff-genes --biotypes all`, { file });
  if (absent.length > 0) report.warn(`${file}: ${problem}`);
  report.skip(`genes that are not ${biotypes.join(' or ')}`, genes.length - kept.length);
  return kept;
}
