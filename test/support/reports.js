import { RecordingReporter } from '#lib/io/reporter.js';

/** A reporter whose `said()` is all that it was told, bar `info`, `saw` and skips of nothing, a line for each. */
export function listener() {
  const report = new RecordingReporter();
  const said = () =>
    report.reports
      .filter(({ kind, count }) => kind !== 'info' && kind !== 'saw' && count !== 0)
      .map(({ kind, count, message }) => (kind === 'skip' ? `skipped ${count} ${message}` : message))
      .join('\n');
  return Object.assign(report, { said });
}
