// Sums up a row's genes as people read them: their symbols, one class for the row, and the nearest start of a gene.
import type { Gene } from '../formats/gene-tables/gene.js';
import { COMMA, DOT } from '../formats/text/bytes.js';
import { firstAbove } from '../table/search.js';
import type { Span } from '../table/region.js';
import { SpanIndex } from '../table/span-index.js';
import type { Annotator } from './annotate.js';
import { type FeatureSizes, spansOf } from './features.js';
import { isReversed } from './regions.js';

/** A row has the first class that it touches. An intron is the rest of a gene. */
const CLASSES = ['promoter', 'exon', 'intron'] as const;

/** The first bases of a contig's genes, ascending, and the gene of each. */
interface Starts {
  readonly positions: number[];
  readonly genes: Gene[];
}

const symbolOf = ({ name }: Gene): string => name.replaceAll(',', '%2C');

export function nearestAnnotator(
  { file, genes }: { readonly file: string; readonly genes: readonly Gene[] },
  sizes: FeatureSizes,
): Annotator {
  const index = new SpanIndex();
  genes.forEach((gene, number) => {
    const body = spansOf(gene, 'gene', sizes);
    const exons = spansOf(gene, 'exon', sizes);
    // A gene that lists no exons, as in bacteria, is all one.
    const parts = [spansOf(gene, 'promoter', sizes), exons.length > 0 ? exons : body, body];
    for (const [part, spans] of parts.entries()) index.add(CLASSES.length * number + part, gene.chrom, spans);
  });
  const symbols = genes.map(symbolOf);
  const starts = startsOf(genes, sizes);
  const written = new Set<string>();

  return {
    columns: ['gene_symbols', 'region_class', 'nearest_gene', 'distance_to_tss'],
    index,
    ownerCount: CLASSES.length * genes.length,
    sources: [{ file, contigs: new Set(starts.keys()) }],
    write(out, { count, owners, bases }, least, row) {
      let part: number = CLASSES.length;
      if (written.size > 0) written.clear();
      out.tab();
      for (let hit = 0; hit < count; hit++) {
        if (bases[owners[hit]] < least) continue;
        part = Math.min(part, owners[hit] % CLASSES.length);
        const symbol = symbols[Math.floor(owners[hit] / CLASSES.length)];
        if (written.has(symbol)) continue;
        if (written.size > 0) out.byte(COMMA);
        written.add(symbol);
        out.text(symbol);
      }
      if (written.size === 0) out.byte(DOT);
      out.tab().text(CLASSES.at(part) ?? 'intergenic');

      const onContig = starts.get(row.chrom);
      if (!onContig) {
        out.text('\t.\tNA');
        return;
      }
      const nearest = nearestStart(onContig, row);
      const gene = onContig.genes[nearest];
      const offset = offsetFrom(onContig.positions[nearest], row);
      out.tab().text(symbolOf(gene));
      out.tab().number(isReversed(gene, sizes) ? 0 - offset : offset);
    },
  };
}

function startsOf(genes: readonly Gene[], sizes: FeatureSizes): Map<string, Starts> {
  const firstBase = (gene: Gene): number => (isReversed(gene, sizes) ? gene.end - 1 : gene.start);
  const byContig = new Map<string, Starts>();
  for (const gene of genes.toSorted((a, b) => firstBase(a) - firstBase(b))) {
    const starts = byContig.get(gene.chrom) ?? { positions: [], genes: [] };
    byContig.set(gene.chrom, starts);
    // Of genes that start at one base, the first in the file stands for all.
    if (starts.positions.at(-1) === firstBase(gene)) continue;
    starts.positions.push(firstBase(gene));
    starts.genes.push(gene);
  }
  return byContig;
}

/** From a base to the nearest base of a row: 0 if the row holds it, and negative if the row lies before it. */
function offsetFrom(position: number, { start, end }: Span): number {
  return Math.max(start, Math.min(position, end - 1)) - position;
}

/** Of equals, the one at the lower position. */
function nearestStart({ positions }: Starts, row: Span): number {
  const next = firstAbove(positions, row.start - 1);
  if (next === 0) return next;
  if (next === positions.length) return next - 1;
  return offsetFrom(positions[next - 1], row) <= -offsetFrom(positions[next], row) ? next - 1 : next;
}
