import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';

/** Warns of labels that are probably one, typed in two ways: `Control` and `control.` */
export function warnOfTwins(labels: Iterable<string>, where: string, report: Reporter): void {
  const spellings = new Map<string, string>();
  for (const label of new Set(labels)) {
    const folded = label
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_]|\.+$/g, '');
    const twin = spellings.get(folded);
    if (twin !== undefined) report.warn(`${where}, ${quote(twin)} and ${quote(label)} count as different`);
    spellings.set(folded, label);
  }
}
