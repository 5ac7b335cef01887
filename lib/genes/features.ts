// The kinds of region that a gene or a CpG island gives rise to.
import { type Gene, type GenePart, partOf } from '../formats/gene-tables/gene.js';
import { MAX_POSITION } from '../table/limits.js';
import type { Span } from '../table/region.js';
import { SpanSet } from '../table/span-set.js';
import { aroundStart, type Flanks, regionsOf } from './regions.js';

export const GENE_FEATURES = ['gene', 'promoter', 'tss', 'exon', '5utr', '3utr'] as const;
export type GeneFeature = (typeof GENE_FEATURES)[number];

/** The zones from the island outwards, spelt as modality spells them. */
export const ISLAND_FEATURES = ['cpg_island', 'cpg_shore', 'cpg_shelve'] as const;
export type IslandFeature = (typeof ISLAND_FEATURES)[number];

const SHORE_BASES = 2000;
export const TSS_FLANK = 200;

const PARTS: Partial<Record<string, GenePart>> = { exon: 'exons', '5utr': 'utr5', '3utr': 'utr3' };

export const needsParts = (feature: string): boolean => PARTS[feature] !== undefined;

export interface FeatureSizes extends Omit<Flanks, 'enhancerSize'> {
  readonly tssFlank?: number;
}

/** The spans of one feature of a gene. They are disjoint and in order, and none is empty. */
export function spansOf(gene: Gene, feature: GeneFeature, sizes: FeatureSizes): readonly Span[] {
  const part = PARTS[feature];
  if (part) return partOf(gene, part);
  const [promoter, body] = regionsOf(gene, { ...sizes, enhancerSize: 0 });
  const span =
    feature === 'tss' ? aroundStart(gene, sizes.tssFlank ?? TSS_FLANK, sizes) : feature === 'gene' ? body : promoter;
  return span.end > span.start ? [span] : [];
}

/** A base belongs to the nearest island's zone only: a shore is never an island, and a shelf never a shore. */
export function islandZone(islands: readonly Span[], feature: IslandFeature): Span[] {
  const widened = (rings: number): SpanSet =>
    new SpanSet(
      islands.map(({ start, end }) => ({
        start: Math.max(0, start - rings * SHORE_BASES),
        end: Math.min(end + rings * SHORE_BASES, MAX_POSITION),
      })),
    );
  const ring = ISLAND_FEATURES.indexOf(feature);
  if (ring === 0) return widened(0).spans();
  const elsewhere = [...widened(ring).complement(MAX_POSITION).spans(), ...widened(ring - 1).spans()];
  return new SpanSet(elsewhere).complement(MAX_POSITION).spans();
}
