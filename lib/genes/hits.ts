// The genes that DMRs touch, by the labels that modalysis gives its files.
import { type EffectSign, GENE_REGIONS, type GeneRegion, signOf } from '../formats/dmr/columns.js';
import { readAnnotatedDmrs } from '../formats/dmr/list.js';
import type { Reporter } from '../io/reporter.js';

export interface DmrFile {
  readonly path: string;
  /** The comparison, such as a disease or a tissue. */
  readonly manifestation: string;
  readonly modification: string;
}

export interface HitKind extends Omit<DmrFile, 'path'> {
  readonly sign: EffectSign;
  readonly region: GeneRegion;
}

const keyOf = ({ manifestation, modification, sign, region }: HitKind): string =>
  JSON.stringify([manifestation, modification, sign, region]);

export class GeneHits {
  /** The labels keep the order in which they were first given. */
  readonly manifestations: readonly string[];
  readonly modifications: readonly string[];
  /** What the tables call group B. */
  private readonly names = new Set<string | undefined>();
  private readonly sets = new Map<string, Set<string>>();

  private constructor(readonly files: readonly DmrFile[]) {
    this.manifestations = [...new Set(files.map(({ manifestation }) => manifestation))];
    this.modifications = [...new Set(files.map(({ modification }) => modification))];
  }

  /** Files with the same labels are pooled. */
  static async read(files: readonly DmrFile[], report: Reporter): Promise<GeneHits> {
    const hits = new GeneHits(files);
    for (const file of files) {
      const setsOf = (sign: EffectSign): Set<string>[] =>
        GENE_REGIONS.map((region) => hits.setOf({ ...file, sign, region }));
      const sets = { NEGATIVE: setsOf('NEGATIVE'), NON_NEGATIVE: setsOf('NON_NEGATIVE') };
      for await (const { effect, genes, groupB } of readAnnotatedDmrs(file.path, report)) {
        hits.names.add(groupB);
        sets[signOf(effect)].forEach((set, region) => {
          for (const id of genes[region]) set.add(id);
        });
      }
    }
    return hits;
  }

  /** The name of group B, if all the tables have the same. */
  get groupB(): string | undefined {
    return this.names.size === 1 ? [...this.names][0] : undefined;
  }

  /** Undefined when no file has this manifestation and modification. */
  genes(kind: HitKind): ReadonlySet<string> | undefined {
    return this.sets.get(keyOf(kind));
  }

  /** The genes with a negative DMR in each of two modifications. Warns if the manifestation lacks a file of either. */
  negativeInEach(
    manifestation: string,
    region: GeneRegion,
    pair: readonly [string, string],
    report: Reporter,
  ): [ReadonlySet<string>, ReadonlySet<string>] | undefined {
    const [a, b] = pair.map((modification) => this.genes({ manifestation, modification, sign: 'NEGATIVE', region }));
    if (a && b) return [a, b];
    report.warn(`${manifestation} is left out, since it has no file of ${pair[a ? 1 : 0]}`);
    return undefined;
  }

  allGenes(): Set<string> {
    return new Set([...this.sets.values()].flatMap((set) => [...set]));
  }

  private setOf(kind: HitKind): Set<string> {
    const set = this.sets.get(keyOf(kind)) ?? new Set();
    this.sets.set(keyOf(kind), set);
    return set;
  }
}
