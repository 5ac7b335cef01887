// Writes the simulated data that the demo and the manual's examples use: node examples/simulate.js FOLDER [SET...]
import { SETS, simulate } from './simulate/all.js';

const [folder, ...chosen] = process.argv.slice(2);
if (!folder || chosen.some((set) => !Object.hasOwn(SETS, set))) {
  console.error(`usage: node examples/simulate.js FOLDER [${Object.keys(SETS).join('|')}]...`);
  process.exit(2);
}
await simulate(folder, chosen.length > 0 ? chosen : undefined);
