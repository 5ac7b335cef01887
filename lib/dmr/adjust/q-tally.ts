const USUAL_LIMIT = 0.05;

/** Counts q-values, for the line that closes an analysis on a terminal. */
export class QTally {
  private tested = 0;
  private significant = 0;

  add(qValue: number): void {
    if (qValue <= 1) this.tested++;
    if (qValue <= USUAL_LIMIT) this.significant++;
  }

  /** `what` completes "1,000 …". */
  describe(what: string): string {
    const [tested, significant] = [this.tested, this.significant].map((count) => count.toLocaleString('en'));
    return `${tested} ${what}, and ${significant} are significant at q <= ${USUAL_LIMIT}`;
  }
}
