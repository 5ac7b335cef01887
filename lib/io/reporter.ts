// The interface through which all messages and counts of lost input reach the user.
/** A cause of leaving input out that the user did not choose, or may not know to be at work. */
export interface Loss {
  /** What the lost things are a part of, in the words given to `Reporter.saw`: "records", or "calls of a.g.vcf". */
  readonly of: string;
  /** Completes "skipped 12 …". */
  readonly what: string;
  /** What to do if this is the chief cause. */
  readonly remedy: string;
}

/** How code below `cli/` speaks to the user. */
export interface Reporter {
  /** Always shown; the same words are shown once. */
  warn(message: string): void;
  /** Always shown: a choice that the result depends on, such as an estimated threshold. */
  note(message: string): void;
  /** Shown with `-v`. */
  info(message: string): void;
  /** Shown on a terminal, or with `-v`: what the finished work has found. */
  conclude(message: string): void;
  /** Moves the progress bar of work that comes after the reading. `share` is from 0 to 1. */
  progress(work: string, share: number): void;
  /**
   * Counts things left out. Plain words, which complete "skipped 12 …", are for a filter that the user asked for.
   * Anything else is a `Loss`, and earns a warning if most of the input goes that way.
   */
  skip(cause: string | Loss, count?: number): void;
  /** Counts things read, used or not, so that losses can be set against them. */
  saw(things: string, count?: number): void;
}

/** For a loss that is the only one among its things: counts `count` of `total` as lost. */
export function skipOutOf(report: Reporter, loss: Loss, count: number, total: number): void {
  report.saw(loss.of, total);
  report.skip(loss, count);
}

export type Report =
  | { readonly kind: 'warn' | 'note' | 'info' | 'conclude'; readonly message: string }
  | { readonly kind: 'skip'; readonly message: string; readonly count: number; readonly loss?: Loss }
  | { readonly kind: 'saw'; readonly message: string; readonly count: number };

/** Keeps what is reported, so that parallel work can be reported in a fixed order. */
export class RecordingReporter implements Reporter {
  readonly reports: Report[] = [];

  warn(message: string): void {
    this.reports.push({ kind: 'warn', message });
  }
  note(message: string): void {
    this.reports.push({ kind: 'note', message });
  }
  info(message: string): void {
    this.reports.push({ kind: 'info', message });
  }
  conclude(message: string): void {
    this.reports.push({ kind: 'conclude', message });
  }
  progress(): void {
    // Progress is of no use later.
  }
  skip(cause: string | Loss, count = 1): void {
    if (typeof cause === 'string') this.reports.push({ kind: 'skip', message: cause, count });
    else this.reports.push({ kind: 'skip', message: cause.what, count, loss: cause });
  }
  saw(things: string, count = 1): void {
    this.reports.push({ kind: 'saw', message: things, count });
  }
}

export function replay(reports: readonly Report[], reporter: Reporter): void {
  for (const report of reports) {
    if (report.kind === 'skip') reporter.skip(report.loss ?? report.message, report.count);
    else if (report.kind === 'saw') reporter.saw(report.message, report.count);
    else reporter[report.kind](report.message);
  }
}

const ignore = (): void => undefined;
export const silentReporter: Reporter = {
  warn: ignore,
  note: ignore,
  info: ignore,
  conclude: ignore,
  progress: ignore,
  skip: ignore,
  saw: ignore,
};
