// The tables of gene-counts and gene-common.
import { EFFECT_SIGNS, type EffectSign, GENE_REGIONS } from '../formats/dmr/columns.js';
import type { Row } from '../formats/text/rows.js';
import type { WorkbookCell } from '../formats/xlsx/write.js';
import type { Reporter } from '../io/reporter.js';
import type { GeneHits } from './hits.js';
import { NO_PROFILE, type Profiles } from './profiles.js';

export interface GeneCounts {
  readonly manifestation: string;
  readonly profile: string;
  readonly sign: EffectSign;
  /** For each modification that the manifestation has a file of, the counts of `GENE_REGIONS`. */
  readonly counts: ReadonlyMap<string, readonly number[]>;
}

const inByteOrder = (items: Iterable<string>): string[] =>
  [...items].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));

/** Counts distinct genes for every manifestation, profile and sign, also where the count is 0. */
export function countGenes(hits: GeneHits, profiles: Profiles): GeneCounts[] {
  return hits.manifestations.flatMap((manifestation) => {
    const stated = inByteOrder(profiles.known(manifestation).filter((profile) => profile !== NO_PROFILE));
    return [...stated, NO_PROFILE].flatMap((profile) =>
      EFFECT_SIGNS.map((sign) => {
        const counts = new Map<string, number[]>();
        for (const modification of hits.modifications) {
          const sets = GENE_REGIONS.flatMap(
            (region) => hits.genes({ manifestation, modification, sign, region }) ?? [],
          );
          const sizes = sets.map((ids) => [...ids].filter((id) => profiles.of(manifestation, id) === profile).length);
          if (sizes.length > 0) counts.set(modification, sizes);
        }
        return { manifestation, profile, sign, counts };
      }),
    );
  });
}

const KEY_COLUMNS = ['MANIFESTATION', 'EXPRESSION_PROFILE', 'EFFECT_SIGN'];
const REGION_NAMES = GENE_REGIONS.map((region) => region.toUpperCase());

export function* countRows(all: readonly GeneCounts[]): Generator<Row> {
  yield [...KEY_COLUMNS, 'MODIFICATION', 'REGION', 'GENE_COUNT'];
  for (const { manifestation, profile, sign, counts } of all) {
    for (const [modification, sizes] of counts)
      yield* sizes.map((size, region) => [manifestation, profile, sign, modification, REGION_NAMES[region], size]);
  }
}

/**
 * The counts as a worksheet, with each modification above its three regions. Where no file was given, cells are empty.
 */
export function countSheet(all: readonly GeneCounts[], modifications: readonly string[]): WorkbookCell[][] {
  const blank = REGION_NAMES.map(() => null);
  return [
    [
      ...KEY_COLUMNS.map((heading) => ({ heading, rowSpan: 2 })),
      ...modifications.flatMap((heading) => [{ heading, columnSpan: blank.length }, ...blank.slice(1)]),
    ],
    [...KEY_COLUMNS.map(() => null), ...modifications.flatMap(() => REGION_NAMES.map((heading) => ({ heading })))],
    ...all.map(({ manifestation, profile, sign, counts }) => [
      ...[manifestation, profile, sign],
      ...modifications.flatMap((modification): readonly WorkbookCell[] => counts.get(modification) ?? blank),
    ]),
  ];
}

/** For each manifestation and region, the genes that have a negative DMR in both modifications. */
export function* commonRows(
  hits: GeneHits,
  profiles: Profiles,
  pair: readonly [string, string],
  report: Reporter,
): Generator<Row> {
  yield 'ROW_TYPE MANIFESTATION REGION MODIFICATION_A MODIFICATION_B GENE_COUNT GENE_ID EXPRESSION_STATUS'.split(' ');
  for (const manifestation of hits.manifestations) {
    for (const [index, region] of GENE_REGIONS.entries()) {
      const sets = hits.negativeInEach(manifestation, region, pair, report);
      if (!sets) continue;
      const [a, b] = sets;
      const common = inByteOrder([...a].filter((id) => b.has(id)));
      const key = [manifestation, REGION_NAMES[index], ...pair];
      yield ['SUMMARY', ...key, common.length, '', ''];
      for (const id of common) yield ['GENE', ...key, '', id, profiles.of(manifestation, id)];
    }
  }
}
