// GFF3 and GTF as GENCODE, Ensembl, RefSeq, UCSC, VEuPathDB, Prokka and gffread write them.
import { InputError } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import type { Gene, GeneModel } from '../gene-tables/gene.js';
import { warnIfCutOff, watchEnding } from '../text/ending.js';
import { LineReader } from '../text/line-reader.js';
import type { Locus } from './contig.js';
import { GffParser } from './parser.js';
import { partsOf } from './transcript.js';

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
export async function readGffGenes(input: Input, report: Reporter): Promise<Gene[]> {
  return (await readLoci(input, false, report)).map(({ gene }) => gene);
}

/** As `readGffGenes`, with exons and UTRs. */
export async function readGeneModels(input: Input, report: Reporter): Promise<GeneModel[]> {
  const loci = await readLoci(input, true, report);
  return loci.map(({ gene, transcripts }) => ({ ...gene, ...partsOf(transcripts.splice(0), gene.strand) }));
}

async function readLoci(input: Input, wantsParts: boolean, report: Reporter): Promise<Locus[]> {
  const file = input.name;
  const watched = watchEnding(input);
  const lines = LineReader.of(watched);
  const parser = new GffParser(lines, wantsParts);
  let hasFeatures = true;
  while (hasFeatures && (await lines.fill())) hasFeatures = parser.parseBlock();
  await lines.close();
  if (hasFeatures) warnIfCutOff(watched, report);
  const contigs = [...parser.contigs.values()];
  const falseGenes = new Set(contigs.flatMap((contig) => contig.dropFalseGenes()));
  const loci = parser.loci.filter((locus) => !falseGenes.has(locus));
  if (loci.length === 0)
    throw new InputError('has no genes; a GFF3 needs rows of genes, transcripts or CDS, and a GTF needs gene_id', {
      file,
    });

  const orphans = contigs.reduce((sum, contig) => sum + contig.link(), 0);
  if (!wantsParts) return loci;
  const of = `transcripts of ${file}`;
  const loss = { of, what: `${of} that belong to no gene`, remedy: 'check that each Parent names a row' };
  skipOutOf(
    report,
    loss,
    orphans,
    loci.reduce((sum, { transcripts }) => sum + transcripts.length, orphans),
  );
  return loci;
}
