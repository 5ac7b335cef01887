import fs from 'node:fs';
import { onFile } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { SkipCounts } from '../io/skip-counts.js';
import { isTerminal } from '../io/terminal.js';

export interface Progress {
  readonly work: string;
  readonly share: number;
}

/** Writes messages to stderr, and to the log file if there is one. */
export class TerminalReporter extends SkipCounts implements Reporter {
  verbosity = 0;
  latestProgress: Progress | undefined;
  /** Runs before each line, so that a progress bar can make way. */
  beforeLine: () => void = () => undefined;
  private log: number | undefined;
  private readonly warnings = new Set<string>();

  constructor(private readonly tool: string) {
    super();
  }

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

  conclude(message: string): void {
    this.say(message, this.verbosity > 0 || isTerminal(2));
  }

  progress(work: string, share: number): void {
    this.latestProgress = { work, share };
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
