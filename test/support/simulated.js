// For the tests of workflows, which run on the simulated data.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from 'zx/core';
import { ROOT } from './paths.js';
import { workspace } from './shell.js';

/** The samples that have simulated reads. */
export const READS_SHEET = 'sample_id,condition\ncontrol_1,control\ncontrol_2,control\ncase_1,case\ncase_2,case\n';

/**
 * A workspace that holds at least these sets of simulated data, or all of them if none is named. `make test` simulates
 * them once for all files, and names their folder in SIMULATED_DATA.
 */
export async function simulated(t, sets = [], files = {}) {
  const space = workspace(t, files);
  const { SIMULATED_DATA } = process.env;
  if (SIMULATED_DATA) cpSync(join(ROOT, SIMULATED_DATA), space.folder, { recursive: true, preserveTimestamps: true });
  else await space.run(`node ${quote(join(ROOT, 'examples/simulate.js'))} . ${sets.join(' ')}`);
  return space;
}

/** The first position from `least` on that lies between the C and the G of a CpG of chr1. */
export function insideCpG({ path }, least) {
  const chr1 = readFileSync(path('genome.fa'), 'utf8')
    .split('>')[1]
    .replace(/^.*\n|\n/g, '');
  return chr1.toUpperCase().indexOf('CG', least - 1) + 1;
}

/** A table's header and rows, byte for byte, without the `##` lines that say how it was made. */
export const withoutMeta = (text) => text.replace(/^##.*\n/gm, '');
