// node test/fuzz/run.js [PARSER[:CASE]...] fuzzes each parser for FUZZ_SECONDS of CPU time, from case FUZZ_FROM on.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fuzz } from './fuzz.js';
import { TARGETS } from './targets.js';

const CASES_IN_ROUND = 1000;
const { FUZZ_SECONDS = 10, FUZZ_FROM = 0 } = process.env;
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);

/** Every other thousand cases do without the kernel. */
function roundFrom(from) {
  const round = Math.floor(from / CASES_IN_ROUND);
  return { from, to: (round + 1) * CASES_IN_ROUND, isPlain: round % 2 === 1 };
}

function show(parser, findings) {
  for (const { number, command, problem } of findings) console.log(`${parser}:${number}\t${command}\t${problem}`);
  if (findings.length > 0) process.exitCode = 1;
}

async function repeat(parser, number) {
  const keep = mkdtempSync(join(tmpdir(), 'sitepipe-fuzz-'));
  show(parser, (await fuzz(parser, { ...roundFrom(number), to: number + 1, keep })).findings);
  console.log(`${parser}:${number}: its files are in ${keep}`);
}

async function explore(parser) {
  let [cases, refused, found, seconds] = [0, 0, 0, 0];
  while (seconds < Number(FUZZ_SECONDS)) {
    const round = await fuzz(parser, roundFrom(Number(FUZZ_FROM) + cases));
    show(parser, round.findings);
    cases += round.cases;
    refused += round.refused;
    found += round.findings.length;
    seconds += round.seconds;
  }
  console.log(`${parser}: ${cases} cases in ${Math.round(seconds)} s, ${refused} refused, ${found} findings`);
}

for (const [parser, number] of chosen.map((word) => word.split(':'))) {
  if (!Object.hasOwn(TARGETS, parser)) throw new Error(`no parser ${parser}; choose from ${Object.keys(TARGETS)}`);
  await (number === undefined ? explore(parser) : repeat(parser, Number(number)));
}
