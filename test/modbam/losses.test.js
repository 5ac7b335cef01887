// Each tool warns when it cannot use most of its records, and not when the user asked for them to go.
import t from 'tap';
import { samText } from '../support/modbam.js';
import { tsv, workspace } from '../support/shell.js';

const TAGS = 'MM:Z:C+m?,0; ML:B:C,250';
const sound = (name) => `${name} 0 c 1 60 2M * 0 0 CG * ${TAGS}`;
const trimmed = (name) => `${sound(name)} MN:i:9`;
const unmapped = (name) => `${name} 4 * 0 0 * * 0 0 CG * ${TAGS}`;
const { attempt } = workspace(t, {
  'most.sam': samText({ c: 4 }, sound('a'), trimmed('b'), trimmed('c')),
  'few.sam': samText({ c: 4 }, sound('a'), sound('b'), trimmed('c')),
  'unmapped.sam': samText({ c: 4 }, sound('a'), unmapped('b'), unmapped('c')),
  'a.fa': '>c\nCGAA\n',
  'truth.bed': tsv('c 0 1 m 0 +'),
});
const stderrOf = async (command) => (await attempt(command)).stderr;

for (const command of [
  'modbam-pileup FILE',
  'modbam-hemi --cpg --ref a.fa FILE',
  'modbam-entropy --cpg --ref a.fa FILE',
  'modbam-extract FILE',
  'modbam-extract --num-reads 9 FILE',
  'modbam-summary FILE',
  'modbam-probs FILE',
  'modbam-validate --bam-and-bed FILE truth.bed',
  'modbam-adjust --ignore h FILE',
  'modbam-call FILE',
  'modbam-retag FILE',
  'modbam-repair -d FILE few.sam',
]) {
  t.test(command, async (t) => {
    t.match(
      await stderrOf(command.replace('FILE', 'most.sam')),
      /warning: 2 of the 3 records were left out.*MN tag.*; \w/,
    );
    const few = await stderrOf(command.replace('FILE', 'few.sam'));
    t.match(few, /skipped 1 records/);
    t.notMatch(few, /left out/);
  });
}

t.test('unmapped and unphased reads are a loss to a pileup, and a filter is none', async (t) => {
  t.match(await stderrOf('modbam-pileup unmapped.sam'), /2 of the 3 records were left out, as unmapped records; align/);
  t.match(
    await stderrOf('modbam-pileup --phased few.sam'),
    /3 of the 3 records were left out, as records without an HP/,
  );
  for (const command of ['modbam-extract --mapped-only', 'modbam-summary --only-mapped']) {
    const stderr = await stderrOf(`${command} unmapped.sam`);
    t.match(stderr, /skipped 2 unmapped records/);
    t.notMatch(stderr, /left out/);
  }
});
