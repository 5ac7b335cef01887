// In modalysis's words, a manifestation is a comparison, such as a disease or a tissue, and a gene's profile is its
// expression status in that comparison.
import type { GeneTable } from '../formats/gene-tables/gene.js';
import { InputError, listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

/** The profile of a gene that has no status. */
export const NO_PROFILE = 'NA';

/** Looks up a gene's profile in the column of the gene table that goes with a manifestation. */
export class Profiles {
  private readonly statuses = new Map<string, ReadonlyMap<string, string>>();

  /** `labels` maps manifestations to expression labels. */
  constructor(
    readonly table: GeneTable,
    labels: ReadonlyMap<string, string>,
  ) {
    for (const [manifestation, label] of labels) {
      const statuses = table.expression.get(label);
      if (!statuses) {
        const problem = `has no expression label ${quote(label)} (it has ${listSome(table.expression.keys())})`;
        throw new InputError(`${problem}; add it with gff-genes --expression`, { file: table.file });
      }
      this.statuses.set(manifestation, statuses);
    }
  }

  of(manifestation: string, id: string): string {
    return this.statuses.get(manifestation)?.get(id) ?? NO_PROFILE;
  }

  /** Every status that some gene has, in the order of the gene table. */
  known(manifestation: string): string[] {
    return [...new Set(this.statuses.get(manifestation)?.values())];
  }

  /** Warns of ids that the gene table lacks, as when the DMRs were annotated from another. */
  checkIds(ids: Iterable<string>, report: Reporter): void {
    const { genes, file } = this.table;
    const known = new Set(genes.map(({ id }) => id));
    const unknown = [...ids].filter((id) => !known.has(id));
    if (unknown.length === 0) return;
    const sides = `the DMRs have ${listSome(unknown, 3)}, and it has ${listSome(known, 3)}`;
    report.warn(`${file} lacks some of the DMRs' genes, whose profile is therefore ${NO_PROFILE}: ${sides}`);
  }
}
