// The sets of simulated data that the demo and the manual's examples use.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import bacterium from './sets/bacterium.js';
import cohort from './sets/cohort.js';
import genes from './sets/genes.js';
import populations from './sets/populations.js';
import reads from './sets/reads.js';
import stores from './sets/stores.js';

export const SETS = { bacterium, cohort, genes, populations, reads, stores };

export async function simulate(folder, names = Object.keys(SETS)) {
  await mkdir(folder, { recursive: true });
  await writeFile(
    join(folder, 'SIMULATED'),
    'All data in this folder is simulated. None of it comes from an organism.\n',
  );
  for (const name of names) await SETS[name](folder);
}
