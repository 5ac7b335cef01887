import t from 'tap';
import { likeliest, randomReads, samText } from '../support/modbam.js';
import { tsv, workspace } from '../support/shell.js';

t.test('the estimate is a quantile of the aligned confidences, and summary counts by it', async (t) => {
  const { sam, reads } = randomReads('estimate', { models: ['C+hm?'] });
  const { run } = workspace(t, { 'a.sam': sam });
  const aligned = reads.flatMap(({ calls, columns }) =>
    calls.filter(({ offset }) => [...columns.values()].includes(offset)),
  );
  const confidences = aligned.map((call) => likeliest(call)[1]).sort();
  const rank = 0.3 * (confidences.length - 1);
  const expected =
    confidences[Math.floor(rank)] + (rank % 1) * (confidences[Math.ceil(rank)] - confidences[Math.floor(rank)]);
  const [base, threshold] = (await run('modbam-pileup --print-thresholds -p 0.3 < a.sam')).trim().split(':');
  t.equal(base, 'C');
  t.ok(Math.abs(threshold - expected) < 1e-6, `${threshold} is ${expected}`);
  t.match(await run('modbam-probs --only-mapped -p 0.3 a.sam'), threshold);
  const fails = confidences.filter((confidence) => confidence < Math.fround(threshold)).length;
  t.match(await run('cat a.sam | modbam-summary --tsv --only-mapped -p 0.3'), `C_total_fail_mod_calls\t${fails}\n`);
});

t.test('entropy of known patterns, by window and by region', async (t) => {
  const read = (bytes, index) => `r${index} 0 c 1 60 10M * 0 0 ACGACGACGA * MM:Z:C+m?,0,0,0; ML:B:C,${bytes}`;
  const reads = ['0,0,0', '0,0,255', '255,255,0', '255,255,255'].map(read);
  const { rows, run } = workspace(t, {
    'a.sam': samText({ c: 14 }, reads.slice(0, 2)),
    'b.sam': samText({ c: 14 }, reads.slice(2)),
    'a.fa': '>c\nACGACGACGAACGA\n',
    'r.bed': tsv('c 0 14 all', 'c 3 10'),
  });
  const command = 'modbam-entropy --cpg --ref a.fa -n 2 --no-filtering a.sam b.sam';
  t.same(await rows(command), ['c 1 6 0.5 + 4', 'c 4 9 1 + 4']);
  const regions = ['c 1 12 all 0.75 + 0.75 0.5 1 4 4 4 2 1', 'c 4 8 c:3-10 1 + 1 1 1 4 4 4 1 0'];
  t.same(await rows(`${command} --regions r.bed`), regions);
  t.equal(
    await run(`${command} --regions r.bed -o d && cat d/regions.bed d/windows.bedgraph`),
    tsv(...regions, 'c 1 6 0.5 + 4', 'c 4 9 1 + 4', 'c 4 9 1 + 4'),
  );
});

t.test('validate thins the commoner true state to the size of the rarer', async (t) => {
  const read = (position) => (byte, index) => `r${index} 0 c ${position} 60 1M * 0 0 C * MM:Z:C+m?,0; ML:B:C,${byte}`;
  const reads = [...[250, 240, 230, 220, 210, 200, 10, 20].map(read(1)), ...[0, 0, 0, 140].map(read(2))];
  const { run, refuses } = workspace(t, {
    'a.sam': samText({ c: 2 }, reads),
    't.bed': tsv('c 0 1 m 0 +', 'c 1 2 - 0 +'),
    'clash.bed': tsv('c 0 2 m 0 +', 'c 1 2 - 0 +'),
  });
  const text = await run('modbam-validate --filter-threshold 0.85 --bam-and-bed a.sam t.bed');
  const report = Object.fromEntries(
    text
      .trim()
      .split('\n')
      .map((line) => line.split(': '))
      .map(([key, value]) => [key, JSON.parse(value)]),
  );
  t.same(report.full_contingency_table.slice(1), [
    ['C', 3, 1],
    ['m', 2, 6],
  ]);
  t.same(report.raw_contingency_table.slice(1), [
    ['C', 3, 1],
    ['m', 1, 3],
  ]);
  // Of the six, ranks 1, 3 and 4 stay, and the first of those is 210 / 256.
  t.same(report.filtered_contingency_table.slice(1), [
    ['C', 3, 0],
    ['m', 1, 2],
  ]);
  t.equal(report.raw_accuracy, 75);
  await refuses('modbam-validate --bam-and-bed a.sam clash.bed', /contradicts another/);
});
