/** Counts the sites that a VCF speaks of, to tell one of all sites, or a gVCF, from one of variants. */
export class SiteTally {
  private sites = 0;
  private invariant = 0;

  /** Each base of a reference block is a site. */
  add(sites: number, isInvariant: boolean): void {
    this.sites += sites;
    if (isInvariant) this.invariant += sites;
  }

  /** `bases` is the length of what the VCF was read for. */
  holdsVariantsOnly(bases: number): boolean {
    const { sites, invariant } = this;
    // Filtering leaves a few records with no ALT in a VCF of variants, too.
    return sites > 0 && (invariant === 0 ? sites < bases : 2 * invariant < sites && 2 * sites < bases);
  }
}
