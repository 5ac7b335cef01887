// Annotates rows with the parts of genes, and the zones of CpG islands, that they overlap.
import type { Gene } from '../formats/gene-tables/gene.js';
import type { Regions } from '../formats/side-files/regions.js';
import { DOT } from '../formats/text/bytes.js';
import type { TextBuffer } from '../formats/text/text-buffer.js';
import { listSome, quote, UsageError } from '../io/errors.js';
import { SpanIndex } from '../table/span-index.js';
import type { Annotator } from './annotate.js';
import { type FeatureSizes, ISLAND_FEATURES, type IslandFeature, islandZone, spansOf } from './features.js';

const SEMICOLON = 0x3b;
const FROM_GENES = ['promoter', '5utr', '3utr', 'exon', 'gene'] as const;
const FEATURES = [...FROM_GENES, ...ISLAND_FEATURES];
export type Feature = (typeof FEATURES)[number];

const SYNONYMS = new Map<string, readonly Feature[]>([
  ['cpg_clusters', ISLAND_FEATURES],
  ['island', ['cpg_island']],
  ['shore', ['cpg_shore']],
  ['shelf', ['cpg_shelve']],
  ['cpg_shelf', ['cpg_shelve']],
]);

const isIslandFeature = (feature: Feature): feature is IslandFeature => feature.startsWith('cpg_');

/** What the words of `--annotate` mean, in the order of the output. `all` is all that the files given allow. */
export function chooseFeatures(words: readonly string[], has: { genes: boolean; islands: boolean }): Feature[] {
  const isPossible = (feature: Feature): boolean => (isIslandFeature(feature) ? has.islands : has.genes);
  const chosen = words.flatMap((word): readonly Feature[] => {
    const name = word.toLowerCase();
    if (name === 'all') return FEATURES.filter(isPossible);
    const meant = SYNONYMS.get(name) ?? FEATURES.filter((feature) => feature === name);
    if (meant.length === 0)
      throw new UsageError(
        `--annotate takes ${listSome([...FEATURES, 'cpg_clusters', 'all'], 10)}, not ${quote(word)}`,
      );
    if (meant.every(isPossible)) return meant;
    throw new UsageError(`--annotate ${word} needs --${has.genes ? 'cpg-island' : 'gff3'}-annotation-file`);
  });
  return FEATURES.filter((feature) => chosen.includes(feature));
}

export interface FeatureSources {
  readonly annotation?: { readonly file: string; readonly genes: readonly Gene[] };
  readonly islands?: Regions;
}

/** modality's columns, with an item for each feature of each gene, and one for each zone around islands. */
export function featureAnnotator(
  { annotation, islands }: FeatureSources,
  features: readonly Feature[],
  sizes: FeatureSizes,
): Annotator {
  const index = new SpanIndex();
  const names: string[] = [];
  const kinds: string[] = [];
  for (const feature of features) {
    if (isIslandFeature(feature)) {
      for (const [chrom, rows] of islands?.byContig() ?? []) {
        const spans = rows.map((row) => ({ start: islands?.start[row] ?? 0, end: islands?.end[row] ?? 0 }));
        index.add(names.length, chrom, islandZone(spans, feature));
      }
      names.push('.');
      kinds.push(feature);
      continue;
    }
    for (const gene of annotation?.genes ?? []) {
      index.add(names.length, gene.chrom, spansOf(gene, feature, sizes));
      names.push(gene.name.replaceAll(';', '%3B'));
      kinds.push(feature);
    }
  }

  const cells: ((out: TextBuffer, owner: number, bases: number, length: number) => void)[] = [
    (out, owner) => out.text(names[owner]),
    (out, owner) => out.text(kinds[owner]),
    (out, _, bases) => out.number(bases),
    (out, _, bases, length) => out.rounded(bases / length),
  ];
  return {
    columns: ['Name', 'Annotation', 'Overlap', 'Overlap_fraction'],
    index,
    ownerCount: names.length,
    sources: [
      ...(annotation ? [{ ...annotation, contigs: new Set(annotation.genes.map(({ chrom }) => chrom)) }] : []),
      ...(islands ? [{ file: islands.file, contigs: new Set(islands.contigs) }] : []),
    ],
    write(out, { count, owners, bases }, least, { start, end }) {
      for (const writeItem of cells) {
        let written = 0;
        out.tab();
        for (let hit = 0; hit < count; hit++) {
          const owner = owners[hit];
          if (bases[owner] < least) continue;
          if (written++ > 0) out.byte(SEMICOLON);
          writeItem(out, owner, bases[owner], end - start);
        }
        if (written === 0) out.byte(DOT);
      }
    },
  };
}
