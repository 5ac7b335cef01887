// The one rule for input that is left out: all of it is counted by cause, and losing most of it earns a warning.
import type { Loss, Reporter } from './reporter.js';

interface Lost {
  readonly loss: Loss;
  count: number;
}

export class SkipCounts {
  private readonly skipped = new Map<string, number>();
  private readonly seen = new Map<string, number>();
  /** The losses, keyed by the things that they are a part of, and then by cause. */
  private readonly losses = new Map<string, Map<string, Lost>>();

  saw(things: string, count = 1): void {
    this.seen.set(things, (this.seen.get(things) ?? 0) + count);
  }

  skip(cause: string | Loss, count = 1): void {
    if (count <= 0) return;
    const what = typeof cause === 'string' ? cause : cause.what;
    this.skipped.set(what, (this.skipped.get(what) ?? 0) + count);
    if (typeof cause === 'string') return;
    const causes = this.losses.get(cause.of) ?? new Map<string, Lost>();
    const lost = causes.get(what) ?? { loss: cause, count: 0 };
    lost.count += count;
    this.losses.set(cause.of, causes.set(what, lost));
  }

  /** Says what was left out, once the work is done. */
  tell(report: Pick<Reporter, 'note' | 'warn'>): void {
    for (const [what, count] of this.skipped) report.note(`skipped ${count} ${what}`);
    for (const [things, causes] of this.losses) {
      const byCount = [...causes.values()].sort((a, b) => b.count - a.count);
      const lost = byCount.reduce((sum, { count }) => sum + count, 0);
      const seen = Math.max(lost, this.seen.get(things) ?? 0);
      if (lost * 2 <= seen) continue;
      const { what, remedy } = byCount[0].loss;
      const how = byCount.length > 1 ? 'chiefly' : 'as';
      report.warn(`${lost} of the ${seen} ${things} were left out, ${how} ${what}; ${remedy}`);
    }
  }
}
