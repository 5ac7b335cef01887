import fs from 'node:fs';
import { onFile } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

/** Writes messages to stderr, and to the log file if there is one. */
export class TerminalReporter implements Reporter {
  verbosity = 0;
  /** Runs before each line, so that a progress bar can make way. */
  beforeLine: () => void = () => undefined;
  private log: number | undefined;
  private readonly warnings = new Set<string>();
  private readonly skipped = new Map<string, number>();

  constructor(private readonly tool: string) {}

  logTo(path: string): void {
    this.log = onFile(path, () => fs.openSync(path, 'a'));
  }

  warn(message: string): void {
    if (!this.warnings.has(message)) this.say(`warning: ${message}`);
    this.warnings.add(message);
  }

  note(message: string): void {
    this.say(message);
  }

  info(message: string): void {
    this.say(message, this.verbosity > 0);
  }

  skip(what: string, count = 1): void {
    if (count > 0) this.skipped.set(what, (this.skipped.get(what) ?? 0) + count);
  }

  reportSkipped(): void {
    for (const [what, count] of this.skipped) this.say(`skipped ${count} ${what}`);
  }

  /** Control characters from a file or a name are escaped, so that a message is always one harmless line. */
  lineOf(message: string): string {
    return `${this.tool}: ${message.replace(/\p{Cc}/gu, (character) => encodeURIComponent(character).replace('%', '\\x'))}`;
  }

  say(message: string, onStderr = true): void {
    this.write(this.lineOf(message), onStderr);
  }

  write(text: string, onStderr: boolean): void {
    if (onStderr) this.beforeLine();
    for (const fd of [onStderr ? 2 : undefined, this.log]) {
      try {
        if (fd !== undefined) fs.writeSync(fd, `${text}\n`);
      } catch {
        // There is nowhere left to complain, and the result does not depend on it.
      }
    }
  }
}
