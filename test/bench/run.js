// Runs the benchmarks named, or all of them.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const SUFFIX = '.bench.js';
const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) =>
  file.endsWith(SUFFIX) ? [file.slice(0, -SUFFIX.length)] : [],
);
const chosen = process.argv.slice(2);
if (chosen.some((name) => !all.includes(name))) {
  console.error(`the benchmarks are: ${all.join(', ')}`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}. All data is simulated.`);
for (const name of chosen.length > 0 ? chosen : all) {
  console.log(`\n${name}`);
  await import(`./${name}${SUFFIX}`);
}
