// Writes the simulated data that the demo and the manual's examples use: node examples/simulate.js FOLDER [SET...]
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';

const setsFolder = new URL('simulate/sets/', import.meta.url);
const allSets = (await readdir(setsFolder)).map((file) => basename(file, '.js'));
const [folder, ...chosen] = process.argv.slice(2);
if (!folder || chosen.some((set) => !allSets.includes(set))) {
  console.error(`usage: node examples/simulate.js FOLDER [${allSets.join('|')}]...`);
  process.exit(2);
}

await mkdir(folder, { recursive: true });
await writeFile(
  join(folder, 'SIMULATED'),
  'All data in this folder is simulated. None of it comes from an organism.\n',
);
for (const set of chosen.length > 0 ? chosen : allSets) {
  const { default: simulate } = await import(new URL(`${set}.js`, setsFolder));
  await simulate(folder);
}
