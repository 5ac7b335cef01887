import t from 'tap';
import { likeliest, randomReads, samText } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

const wordsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).join(' '));

t.test(
  'the table counts a passing call under the state that passed, and a failing one under its likeliest',
  async (t) => {
    // With these bytes for h and m, the calls on C are: canonical, canonical, m, m, and m at 0.59, which fails.
    // In the sixth m is likeliest and fails, but h reaches its own lower threshold. The last two fail as canonical.
    const onC = ['0,0', '5,5', '0,255', '10,240', '20,150', '100,140', '50,50', '40,60'];
    const { run } = workspace(t, {
      'a.sam': samText({ c: 20 }, [
        `both 0 c 1 60 9M * 0 0 CCCCCCCCA * MM:Z:C+hm?${',0'.repeat(8)};A+a?,0; ML:B:C,${onC},255`,
        'inferred 16 c 1 60 3M * 0 0 TTT * MM:Z:A+a.; ML:B:C',
        'secondary 256 c 1 60 1M * 0 0 C * MM:Z:C+m?,0; ML:B:C,255 MN:i:1',
        'untagged 0 c 1 60 1M * 0 0 C *',
      ]),
    });
    const thresholds = '--filter-threshold A:0.9 --filter-threshold C:0.75 --mod-thresholds h:0.3';
    t.same(wordsOf(await run(`modbam-summary ${thresholds} a.sam`)), [
      '# bases A,C',
      '# total_reads_used 2',
      '# count_reads_A 2',
      '# count_reads_C 1',
      '# pass_threshold_A 0.9',
      '# pass_threshold_C 0.75',
      'base code pass_count pass_frac all_count all_frac',
      'A - 3 0.75 3 0.75',
      'A a 1 0.25 1 0.25',
      'C - 2 0.4 4 0.5',
      'C h 1 0.2 1 0.125',
      'C m 2 0.4 3 0.375',
    ]);
  },
);

/** The keys and values of --tsv, given the calls of each read that count. */
function naiveSummary(callsByRead, threshold) {
  const summary = { mod_bases: 'A,C', total_reads_used: callsByRead.filter((calls) => calls.length > 0).length };
  for (const [base, codes] of Object.entries({ A: '-a', C: '-hm' })) {
    const isOnBase = (call) => call.base === base;
    const states = callsByRead.flat().filter(isOnBase).map(likeliest);
    const passed = states.filter(([, confidence]) => confidence >= threshold);
    const failed = states.filter(([, confidence]) => confidence < threshold);
    summary[`count_reads_${base}`] = callsByRead.filter((calls) => calls.some(isOnBase)).length;
    summary[`${base}_total_mod_calls`] = passed.length;
    summary[`${base}_total_fail_mod_calls`] = failed.length;
    for (const code of codes) {
      const name = code === '-' ? 'unmodified' : `modified_${code}`;
      const [passes, fails] = [passed, failed].map((some) => some.filter(([state]) => state === code).length);
      summary[`${base}_pass_calls_${name}`] = passes;
      summary[`${base}_pass_frac_${name}`] = passes / passed.length;
      summary[`${base}_fail_calls_${name}`] = fails;
    }
  }
  return Object.entries(summary).map((pair) => pair.join(' '));
}

t.test('--tsv agrees with a naive count of seeded reads', async (t) => {
  const { sam, reads } = randomReads('summary', { models: ['C+hm?', 'C+m. A+a.', 'C+hm? G-hm?', 'A+a? T-a?', ''] });
  const { rows } = workspace(t, { 'a.sam': sam });
  const summary = async (flags) => (await rows(`modbam-summary --tsv --filter-threshold 0.7 ${flags} a.sam`)).sort();
  const all = reads.map(({ calls }) => calls);
  t.same(await summary('--no-sampling'), naiveSummary(all, 0.7).sort());
  const alignedOnTwo = reads
    .filter(({ chrom }) => chrom === 'two')
    .map(({ calls, columns }) => calls.filter(({ offset }) => [...columns.values()].includes(offset)));
  t.same(await summary('--only-mapped --region two'), naiveSummary(alignedOnTwo, 0.7).sort());
});
