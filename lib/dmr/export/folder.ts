// The folder that export-dmr fills.
import fs from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { quote } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { makeFolder } from '../../io/write/folder-files.js';

export class ResultFolder {
  /** The stems that are in use. They are kept in lower case, since some file systems ignore case. */
  private readonly taken = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly report: Reporter,
  ) {}

  /** Makes the folder if need be, and gives a stem that no other comparison has. */
  claim(stem: string, groups: readonly string[]): string {
    makeFolder(this.path);
    let free = stem;
    for (let copy = 2; this.taken.has(free.toLowerCase()); copy++) free = `${stem}_${copy}`;
    this.taken.add(free.toLowerCase());
    if (free !== stem)
      this.report.warn(`${groups.map(quote).join(' and ')} go to ${free}, as another comparison has their file name`);
    return free;
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  /** A relative path as it is reached from the folder, so that the two can be moved together. */
  linkTo(path: string | undefined): string | undefined {
    if (path === undefined || isAbsolute(path) || /^\w+:\/\//.test(path)) return path;
    if (!statOf(path)) this.report.warn(`${path} is not there, and plot-tracks will need it`);
    // From a folder that is a symbolic link, `..` is the parent of the real one.
    return relative(fs.realpathSync(this.path), resolve(path));
  }
}
