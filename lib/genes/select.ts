// Selects genes by contig, and writes one feature of each as a BED.
import { expressionCells, expressionColumns } from '../formats/gene-tables/gene-table.js';
import type { Gene, GeneTable } from '../formats/gene-tables/gene.js';
import type { Row } from '../formats/text/rows.js';
import type { Reporter } from '../io/reporter.js';
import { STRAND_SYMBOLS } from '../table/batch.js';
import { noSharedContig } from '../table/clip.js';
import { type FeatureSizes, type GeneFeature, spansOf } from './features.js';

export function keepGenesOn(table: GeneTable, contigs: ReadonlySet<string> | undefined, report: Reporter): GeneTable {
  if (!contigs) return table;
  const genes = table.genes.filter(({ chrom }) => contigs.has(chrom));
  if (genes.length === 0)
    report.warn(noSharedContig('--allowed-chromosomes', contigs, new Set(table.genes.map(({ chrom }) => chrom))));
  report.skip('genes on contigs that are not allowed', table.genes.length - genes.length);
  return { ...table, genes };
}

/** A region BED of one feature of each gene, by start within each contig. Its columns are modality's, and the strand. */
export function* featureRows(
  { genes, expression }: GeneTable,
  feature: GeneFeature,
  sizes: FeatureSizes,
  report: Reporter,
): Generator<Row> {
  yield ['#chrom', 'start', 'end', 'gene_id', 'Name', 'strand', 'Annotation', ...expressionColumns(expression)];
  const byContig = new Map<string, Gene[]>();
  for (const gene of genes) if (!byContig.get(gene.chrom)?.push(gene)) byContig.set(gene.chrom, [gene]);
  for (const [chrom, own] of byContig) {
    // An annotation has millions of exons, so only one contig's are objects at a time.
    const regions = own.flatMap((gene) => {
      const spans = spansOf(gene, feature, sizes);
      if (spans.length === 0) report.skip(`genes with no ${feature}`);
      return spans.map(({ start, end }) => ({ start, end, gene }));
    });
    for (const { start, end, gene } of regions.sort((a, b) => a.start - b.start || a.end - b.end)) {
      const { id, name, strand } = gene;
      yield [chrom, start, end, id, name, STRAND_SYMBOLS[strand], feature, ...expressionCells(expression, id)];
    }
  }
}
