// Annotates rows with the genes whose promoter, body or enhancer they overlap.
import { GENE_REGIONS } from '../formats/dmr/columns.js';
import type { GeneTable } from '../formats/gene-tables/gene.js';
import { COMMA, DOT } from '../formats/text/bytes.js';
import { InputError, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { NO_STRAND } from '../table/batch.js';
import { SpanIndex } from '../table/span-index.js';
import type { Annotator } from './annotate.js';
import { type Flanks, regionsOf } from './regions.js';

/** modalysis's columns: for each of `GENE_REGIONS`, the ids of the genes, in the order of their table. */
export function geneAnnotator({ genes, file }: GeneTable, flanks: Flanks, report: Reporter): Annotator {
  const ids = [...new Set(genes.map(({ id }) => id))];
  const withComma = ids.find((id) => id.includes(','));
  if (withComma !== undefined)
    throw new InputError(`the gene id ${quote(withComma)} holds a comma, which separates ids; rename it`, { file });
  if (!flanks.ignoreStrand && genes.every(({ strand }) => strand === NO_STRAND))
    report.warn(`${file}: states no strands, so every promoter is put before the gene's lower end`);

  const numbers = new Map(ids.map((id, number) => [id, number]));
  const index = new SpanIndex();
  for (const gene of genes) {
    regionsOf(gene, flanks).forEach((span, region) => {
      index.add(region * ids.length + (numbers.get(gene.id) ?? 0), gene.chrom, [span]);
    });
  }
  const idBytes = ids.map((id) => Buffer.from(id));
  return {
    columns: GENE_REGIONS,
    index,
    ownerCount: GENE_REGIONS.length * ids.length,
    sources: [{ file, contigs: new Set(index.contigs) }],
    write(out, { count, owners, bases }, least) {
      for (let region = 0, hit = 0; region < GENE_REGIONS.length; region++) {
        const firstOwner = region * ids.length;
        let written = 0;
        out.tab();
        for (; hit < count && owners[hit] < firstOwner + ids.length; hit++) {
          if (bases[owners[hit]] < least) continue;
          if (written++ > 0) out.byte(COMMA);
          out.bytes(idBytes[owners[hit] - firstOwner]);
        }
        if (written === 0) out.byte(DOT);
      }
    },
  };
}
