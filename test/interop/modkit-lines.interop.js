// The same command lines, given to modkit 0.4.4 and to `sitepipe modkit`. Each allowance is a difference that modbam(7) or
// bedmethyl-analysis(7) lists, or a column that later releases added.
import t from 'tap';
import { which } from 'zx/core';
import { LINES, SETUP } from '../support/modkit-lines.js';
import { simulated } from '../support/simulated.js';

const options = { skip: which.sync('modkit', { nothrow: true }) === null && 'modkit is not on PATH' };
const CALLS = 'modbam-extract out';
const rounded = (columns) =>
  `awk -F'\\t' '{ for (i = 1; i <= ${columns}; i++) printf($i ~ /^-?[0-9]+\\.[0-9]+$/ ? "%.4f " : "%s ", $i); print "" }'`;
const INTERVALS = `python3 -c 'import pyBigWig; f = pyBigWig.open("out"); print([f.intervals(c) for c in f.chroms()])'`;

/** How to print what a subcommand wrote: for both programs, or for ours and then for modkit. */
const VIEWS = [
  [/^extract/, 'cut -f1-9,12- out', 'cat out'],
  [/^(adjust-mods|call-mods|update-tags|repair)/, CALLS],
  [/^dmr pair/, `${rounded(14)} out`],
  [/^dmr multi/, `${rounded(14)} out/*`],
  [/^entropy/, `${rounded(6)} out`],
  [/^localize/, `awk 'NR > 1 && $2 < 300' out`, `awk 'NR > 1 { $2 = -1 - $2; if ($2 >= -300) print }' out`],
  [/tobigwig/, INTERVALS],
  [/--partition-tag|check-tags/, 'grep "" out/*'],
  [/^/, 'cat out'],
];

t.test('both programs write the same', options, async (t) => {
  const { run, rows } = await simulated(t);
  await run(`${SETUP} && samtools faidx genome.fa && samtools faidx bacterium.fa && tabix -p bed bacterium.bed.gz`);
  // modkit's validate needs the MD tag.
  await run(
    'samtools calmd -b control_1.bam genome.fa > with-md.bam && mv with-md.bam control_1.bam && samtools index control_1.bam',
  );
  for (const [line] of LINES) {
    const [, ourView, theirView = ourView] = VIEWS.find(([pattern]) => pattern.test(line));
    const ours = await rows(`rm -rf out; sitepipe modkit ${line} && ${ourView}`);
    const theirs = await rows(`rm -rf out; modkit ${line} && ${theirView}`);
    const [ourSet, theirSet] = [new Set(ours), new Set(theirs)];
    const unshared = [...ours.filter((row) => !theirSet.has(row)), ...theirs.filter((row) => !ourSet.has(row))];
    t.ok(theirs.length > 0, 'there is output');
    t.same([ours.length, unshared.slice(0, 6)], [theirs.length, []], line);
  }
});
