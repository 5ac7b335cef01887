// Runs the cases of one parser, from one number up to another. It is a process of its own, so that a hang or a crash
// can be caught. Before each case, and for each finding, it prints a line of JSON.
import { writeSync } from 'node:fs';
import { InputError, UsageError } from '#lib/io/errors.js';
import { kernel } from '#lib/io/kernel.js';
import { Random } from '../../examples/simulate/random.js';
import { inProcess } from '../support/popgen.js';
import { rowsOf } from '../support/shell.js';
import { cut, mutated } from './mutate.js';
import { TARGETS } from './targets.js';

/** Twice the limit of a record, which damage may rightly claim to be. */
const MOST_BYTES = 2 ** 29 + 2 ** 26;
const NEWLINE = 10;

const { parser, from, to, isPlain, folder } = JSON.parse(process.argv[2]);
const tell = (message) => writeSync(1, `${JSON.stringify(message)}\n`);

/** The packages that bring their own WebAssembly keep it. */
function withoutKernel() {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = undefined;
  kernel();
  WebAssembly.Instance = Instance;
}

function problemWith(result, { specimen, damaged, isCut, clean }) {
  const isSame = result.rows.join('\n') === clean.rows.join('\n');
  const isSilent = result.said === clean.said;
  const invented = /\b(undefined|NaN|Infinity)\b/.exec(`${result.rows.join('\n')}\n${result.said}`)?.[0];
  if (invented && !damaged.includes(invented) && !clean.text.includes(invented)) return `it printed ${invented}`;
  if (specimen.isSealed && !isSame) return 'the result changed';
  if (isCut && !isSame && isSilent) {
    const isNoticeable = specimen.cuts === 'noticed' && damaged.at(-1) !== NEWLINE;
    if (specimen.cuts === 'refused' || isNoticeable) return 'a cut was not noticed';
  }
  const lines = specimen.hasRowPerLine ? rowsOf(damaged.toString()).filter((line) => /^\S+ \d/.test(line)) : [];
  return result.rows.length < lines.length && isSilent ? 'a row was lost' : undefined;
}

if (isPlain) withoutKernel();
process.env.TMPDIR = folder;
const space = inProcess({ teardown: () => undefined });
const specimens = await TARGETS[parser](space);
const place = async ({ file, pack = (bytes) => bytes }, bytes) => space.write(file, await pack(bytes));

for (const specimen of specimens) {
  await place(specimen, specimen.bytes);
  specimen.results = new Map();
  for (const command of specimen.commands) specimen.results.set(command, await space.pipe(command));
}

for (let number = from; number < to; number++) {
  const random = new Random(`${parser} ${number}`);
  const specimen = random.pick(specimens);
  const command = random.pick(specimen.commands);
  const isCut = random.chance(0.1);
  const damaged = isCut ? cut(random, specimen.bytes) : mutated(random, specimen.bytes, specimen.ways);
  await place(specimen, damaged);
  tell({ number, command, folder: space.folder });
  const held = process.memoryUsage().arrayBuffers;
  const { isRefused, problem } = await space.pipe(command).then(
    (result) => ({ problem: problemWith(result, { specimen, damaged, isCut, clean: specimen.results.get(command) }) }),
    (error) =>
      error instanceof InputError || error instanceof UsageError ? { isRefused: true } : { problem: error.stack },
  );
  const { arrayBuffers } = process.memoryUsage();
  const { user, system } = process.cpuUsage();
  const excess = arrayBuffers - held > MOST_BYTES ? 'it took too much memory' : undefined;
  tell({ isDone: true, isRefused, problem: problem ?? excess, seconds: (user + system) / 1e6 });
  if (number + 1 < to) await place(specimen, specimen.bytes);
}
process.exit();
