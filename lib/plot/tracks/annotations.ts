// Reads the genes and the BED files of a figure, each once, since a gene may have to be found before it is drawn.
import { parseGeneTable } from '../../formats/gene-tables/gene-table.js';
import type { Gene } from '../../formats/gene-tables/gene.js';
import { isGff, readGeneModels } from '../../formats/gff/read-gff.js';
import { readRegionsOrNone } from '../../formats/side-files/regions-bed.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { openInput } from '../../io/read/input.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Region } from '../../table/region.js';
import { locus } from '../parts.js';

const withoutVersion = (id: string): string => id.replace(/\.\d+$/, '');

export class Annotations {
  private readonly genes = new Map<string, readonly Gene[]>();

  constructor(private readonly report: Reporter) {}

  /** The gene that has this name or id. Letter case counts only where it tells two apart. */
  async findGene(path: string, name: string): Promise<Gene | undefined> {
    const all = await this.genesOf(path);
    if (all.some(({ chrom }) => chrom === name)) return undefined;
    const named = (form: (text: string) => string): Gene[] =>
      all.filter((gene) => [gene.name, gene.id, withoutVersion(gene.id)].some((text) => form(text) === form(name)));
    const exact = named((text) => text);
    const found = exact.length > 0 ? exact : named((text) => text.toLowerCase());
    if (found.length <= 1) return found.at(0);
    const places = listSome(found.map(({ chrom, start, end }) => locus(chrom, start, end)));
    throw new InputError(`has ${found.length} genes called ${quote(name)}; give --region one of ${places}`, {
      file: displayName(path),
    });
  }

  async genesIn(path: string, region: Region): Promise<Gene[]> {
    return this.within(await this.genesOf(path), region, `${displayName(path)}: has no gene`);
  }

  /** The rows of a BED, in the form of genes with no parts. */
  async featuresIn(path: string, region: Region): Promise<Gene[]> {
    const regions = await readRegionsOrNone(path, this.report);
    const features = regions.start.map((start, row) => {
      const name = (regions.nameOf(row) ?? '').replace(/^\.$/, '');
      const place = { chrom: regions.chromOf(row), start, end: regions.end[row], strand: regions.strand[row] };
      return { ...place, name, id: '', biotype: '', description: '' };
    });
    return this.within(features, region, `${regions.file}: has no region`);
  }

  private within(all: readonly Gene[], region: Region, lacking: string): Gene[] {
    const onContig = all.filter(({ chrom }) => chrom === region.chrom);
    if (onContig.length === 0 && all.length > 0)
      this.report.warn(`${lacking} on ${region.chrom}, only on ${listSome(new Set(all.map(({ chrom }) => chrom)), 3)}`);
    return onContig.filter(({ start, end }) => start < region.end && end > region.start);
  }

  private async genesOf(path: string): Promise<readonly Gene[]> {
    const known = this.genes.get(path);
    if (known) return known;
    const input = await openInput(path);
    const all = isGff(input)
      ? await readGeneModels(input, this.report)
      : (await parseGeneTable(input, this.report)).genes;
    this.genes.set(path, all);
    return all;
  }
}
