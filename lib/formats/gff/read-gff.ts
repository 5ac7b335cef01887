// GFF3 and GTF as GENCODE, Ensembl, RefSeq, UCSC, VEuPathDB, Prokka and gffread write them.
import { InputError } from '../../io/errors.js';
import { limitGarbage } from '../../io/garbage.js';
import type { Input } from '../../io/read/input.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import type { Gene } from '../gene-tables/gene.js';
import { warnIfCutOff, watchEnding } from '../text/ending.js';
import { LineReader } from '../text/line-reader.js';
import type { Locus } from './contig.js';
import { GffParser } from './parser.js';

/** A mammal's annotation has fewer. */
const MANY_GENES = 100_000;

/** Judges by the version line, or by the first row having its positions in columns 4 and 5. */
export function isGff({ head }: Input): boolean {
  // Without zeros and a byte-order mark, UTF-16 is near enough to ASCII for this.
  const text = head.toString('latin1').replace(/^[\x80-\xff]+|\0/g, '');
  const firstRow = /^(?!#|track |browser )\S.*/m.exec(text)?.[0] ?? '';
  return (
    /^(##gff-version|#gtf-version)/.test(text) || /^\S+\t[^\t]*\t[^\t\d][^\t]*\t\d+\t\d+\t\S+\t[-+.?]\t/.test(firstRow)
  );
}

/** Genes of every biotype, in the order of the file. */
export const readGffGenes = (input: Input, report: Reporter): Promise<Gene[]> => readGenes(input, false, report);

/** As `readGffGenes`, with exons and UTRs. */
export const readGeneModels = (input: Input, report: Reporter): Promise<Gene[]> => readGenes(input, true, report);

async function readGenes(input: Input, wantsParts: boolean, report: Reporter): Promise<Gene[]> {
  const file = input.name;
  const watched = watchEnding(input);
  const lines = LineReader.of(watched);
  const spool = new Spool();
  const parser = new GffParser(lines, wantsParts, spool);
  let hasFeatures = true;
  while (hasFeatures && (await lines.fill())) {
    hasFeatures = parser.parseBlock();
    if (parser.loci.length > MANY_GENES) limitGarbage();
  }
  await lines.close();
  if (hasFeatures) warnIfCutOff(watched, report);

  const falseGenes = new Set<Locus>();
  let [transcripts, orphans] = [0, 0];
  for (const contig of parser.contigs.values()) {
    for (const locus of contig.takeBack().dropFalseGenes()) falseGenes.add(locus);
    const counts = contig.link(wantsParts);
    transcripts += counts.transcripts;
    orphans += counts.orphans;
  }
  spool.close();
  const genes = parser.loci.filter((locus) => !falseGenes.has(locus)).map(({ gene }) => gene);
  if (genes.length === 0)
    throw new InputError('has no genes; a GFF3 needs rows of genes, transcripts or CDS, and a GTF needs gene_id', {
      file,
    });

  const of = `transcripts of ${file}`;
  const loss = { of, what: `${of} that belong to no gene`, remedy: 'check that each Parent names a row' };
  if (wantsParts) skipOutOf(report, loss, orphans, transcripts);
  return genes;
}
