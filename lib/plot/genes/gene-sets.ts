// The genes that DMRs touch, and where, for each manifestation, expression profile, sign and modification.
import { describeSign, type EffectSign, signOf } from '../../formats/dmr/columns.js';
import { type Dmr, readAnnotatedDmrs } from '../../formats/dmr/list.js';
import type { Gene, GeneTable } from '../../formats/gene-tables/gene.js';
import type { DmrFile } from '../../genes/hits.js';
import type { Profiles } from '../../genes/profiles.js';
import { type Flanks, isReversed, regionsOf } from '../../genes/regions.js';
import { InputError, quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { compareText } from '../../table/names.js';
import { type Figure, type Page, pageOf } from '../page.js';
import { clamp, emptyPlot, locus } from '../parts.js';

export const REGION_LABELS = ['Promoter', 'Body', 'Enhancer'];

/** A DMR that overlaps one region of a gene. */
export interface DmrHit {
  /** An index into `GENE_REGIONS`. */
  readonly region: number;
  /**
   * Where the DMR's middle lies, in the gene's direction: in percent of the body, or for a flank in bases from the
   * gene.
   */
  readonly position: number;
  readonly at: string;
}

export interface GeneSet extends Omit<DmrFile, 'path'> {
  readonly profile: string;
  readonly sign: EffectSign;
  readonly groupB: string | undefined;
  /** The hits on each gene, by its id. */
  readonly hits: Map<string, DmrHit[]>;
}

export interface GeneSets {
  readonly sets: readonly GeneSet[];
  /** The genes of each id. There can be several, since a gene on both X and Y has one id. */
  readonly genes: ReadonlyMap<string, readonly Gene[]>;
}

interface Rules {
  readonly profiles: Profiles;
  readonly table: GeneTable;
  readonly signs: readonly EffectSign[];
  readonly flanks: Flanks;
  readonly report: Reporter;
}

function hitOf(dmr: Dmr, region: number, copies: readonly Gene[], flanks: Flanks): DmrHit | undefined {
  for (const gene of copies) {
    const { start, end } = regionsOf(gene, flanks)[region];
    if (gene.chrom !== dmr.chrom || dmr.end <= start || dmr.start >= end) continue;
    const middle = clamp((dmr.start + dmr.end) / 2, start, end);
    const length = gene.end - gene.start;
    const fromStart = isReversed(gene, flanks) ? gene.end - middle : middle - gene.start;
    const position = [fromStart, (100 * fromStart) / length, fromStart - length][region];
    return { region, position, at: locus(dmr.chrom, dmr.start, dmr.end) };
  }
  return undefined;
}

export async function geneSets(
  files: readonly DmrFile[],
  { profiles, table, signs, flanks, report }: Rules,
): Promise<GeneSets> {
  const genes = new Map<string, Gene[]>();
  for (const gene of table.genes) genes.set(gene.id, [...(genes.get(gene.id) ?? []), gene]);
  const sets = new Map<string, GeneSet>();
  const remedy = 'give the genes that bed-annotate was given';
  const unknownGenes = { of: 'hits on genes', what: `hits on genes that ${table.file} lacks`, remedy };

  for (const { path, manifestation, modification } of files) {
    for await (const dmr of readAnnotatedDmrs(path, report)) {
      const sign = signOf(dmr.effect);
      if (!signs.includes(sign)) continue;
      for (const [region, id] of dmr.genes.flatMap((ids, index) => ids.map((id) => [index, id] as const))) {
        const copies = genes.get(id);
        report.saw(unknownGenes.of);
        if (!copies) {
          report.skip(unknownGenes);
          continue;
        }
        const hit = hitOf(dmr, region, copies, flanks);
        if (!hit) throw misplaced(dmr, region, id, path);
        const kind = { manifestation, profile: profiles.of(manifestation, id), sign, modification };
        const set = sets.get(JSON.stringify(kind)) ?? {
          ...kind,
          groupB: dmr.groupB,
          hits: new Map<string, DmrHit[]>(),
        };
        sets.set(JSON.stringify(kind), set);
        set.hits.set(id, [...(set.hits.get(id) ?? []), hit]);
      }
    }
  }
  const rank = (set: GeneSet, label: 'manifestation' | 'modification'): number =>
    files.findIndex((file) => file[label] === set[label]);
  const inOrder = [...sets.values()].sort(
    (a, b) =>
      rank(a, 'manifestation') - rank(b, 'manifestation') ||
      compareText(a.profile, b.profile) ||
      compareText(a.sign, b.sign) ||
      rank(a, 'modification') - rank(b, 'modification'),
  );
  return { sets: inOrder, genes };
}

function misplaced({ chrom, start, end }: Dmr, region: number, id: string, path: string): InputError {
  const problem = `${chrom}:${start}-${end} is listed in the ${REGION_LABELS[region].toLowerCase()} of ${quote(id)}, but does not lie there`;
  const advice = 'give the genes, --promoter-size, --enhancer-size and --ignore-strand that it was annotated with';
  return new InputError(`${problem}; ${advice}`, { file: displayName(path) });
}

export function geneLabel({ genes }: GeneSets, id: string): string {
  const name = genes.get(id)?.[0].name ?? id;
  return name === id ? id : `${name} (${id})`;
}

export function setTitle(
  { manifestation, profile, sign, modification, groupB }: GeneSet,
  title: string | undefined,
): string {
  const which = `${manifestation}, ${modification}: expression ${profile}, methylation ${describeSign(sign, groupB)}`;
  return title === undefined ? which : `${title}. ${which}`;
}

export function setName({ manifestation, profile, sign, modification }: GeneSet): string {
  return [manifestation, profile, sign, modification].join('_');
}

export function setsPage(title: string, figures: readonly Figure[]): Page {
  const nothing = { name: 'empty', plot: emptyPlot(title, 'No DMR touches a gene, so there is nothing to draw.') };
  return pageOf(title, ...(figures.length > 0 ? figures : [nothing]));
}
