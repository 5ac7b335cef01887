/** How code below `cli/` speaks to the user. */
export interface Reporter {
  /** Always shown; the same words are shown once. */
  warn(message: string): void;
  /** Always shown: a choice that the result depends on, such as an estimated threshold. */
  note(message: string): void;
  /** Shown with `-v`. */
  info(message: string): void;
  /** Counts things left out. `what` completes "skipped 12 …", as in "rows outside the context". */
  skip(what: string, count?: number): void;
}

export type Report =
  | { readonly kind: 'warn' | 'note' | 'info'; readonly message: string }
  | { readonly kind: 'skip'; readonly message: string; readonly count: number };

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
  skip(message: string, count = 1): void {
    this.reports.push({ kind: 'skip', message, count });
  }
}

export function replay(reports: readonly Report[], reporter: Reporter): void {
  for (const report of reports) {
    if (report.kind === 'skip') reporter.skip(report.message, report.count);
    else reporter[report.kind](report.message);
  }
}

const ignore = (): void => undefined;
export const silentReporter: Reporter = { warn: ignore, note: ignore, info: ignore, skip: ignore };
