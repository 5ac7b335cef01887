// What modbam-extract, modbam-summary and modbam-probs take from the releases of modkit after 0.4.4.
import t from 'tap';
import { fastaText, likeliest, randomReads, reverseComplement, samText } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

const data = randomReads('newer extract', { count: 60 });
const tagged = data.reads.filter(({ tags }) => tags.length > 0);
const files = { 'a.sam': data.sam, 'a.fa': fastaText(data.genome) };
const endOf = ({ start, cigar }) => [...cigar.matchAll(/(\d+)[MDN]/g)].reduce((end, [, n]) => end + Number(n), start);

/** The reference from a call on, along the call's strand. It is empty for a call that is not aligned. */
function referenceFrom({ chrom, columns }, { offset, referenceStrand }) {
  const [position] = [...columns].find(([, each]) => each === offset) ?? [];
  const bases = data.genome[chrom];
  if (position === undefined) return '';
  return referenceStrand === '+' ? bases.slice(position) : reverseComplement(bases.slice(0, position + 1));
}

t.test('the newer layout adds the alignment as columns 10 and 11, and the motifs last', async (t) => {
  const { rows, run } = workspace(t, files);
  const command = 'modbam-extract a.sam --calls --no-filtering --ref a.fa --motif C 0 --cpg';
  t.equal(await run(`${command} --newer-modkit | cut -f1-9,12-23`), await run(command));
  const expected = tagged.flatMap((read) =>
    read.calls.map((call) => {
      const motifs = ['C', 'CG'].filter((motif) => referenceFrom(read, call).startsWith(motif));
      const listed = motifs.map((motif) => `${motif},0`).join() || '.';
      return [read.name, call.position, read.start, endOf(read), listed].join(' ');
    }),
  );
  const [header, ...found] = await rows(`${command} --annotate-motifs | cut -f1,2,10,11,24`);
  t.equal(header, 'read_id forward_read_position alignment_start alignment_end motifs');
  t.same(found.sort(), expected.sort());
});

t.test('--read-stats counts the states of each valid read', async (t) => {
  const { rows, refuses } = workspace(t, files);
  const expected = tagged.map((read) => {
    const states = read.calls.map((call) => call.base + (likeliest(call)[1] < 0.6 ? '!' : likeliest(call)[0]));
    const counts = [/C-/, /Cm/, /C[^-m!]/, /C!/, /A-/, /Aa/, /A[^-a!]/, /A!/].map(
      (state) => states.filter((each) => state.test(each)).length,
    );
    const { name, chrom, start, bases, isReverse } = read;
    return [name, chrom, start, endOf(read), bases.length, isReverse ? 16 : 0, ...counts].join(' ');
  });
  const header = [
    'read_id chrom alignment_start alignment_end read_length flag',
    'unmodified_C modified_C_m other_modified_C fail_C unmodified_A modified_A_a other_modified_A fail_A',
  ].join(' ');
  const command = 'modbam-extract --read-stats --filter-threshold 0.6 --mod-codes C:m 6mA a.sam';
  t.same(await rows(command), [header, ...expected]);
  t.same(await rows(`${command} --newer-modkit | tr , '\\t'`), [header, ...expected]);
  await refuses('modbam-extract a.sam --filter-threshold 0.6', /needs --calls or --read-stats/, 2);
  await refuses('modbam-extract read-stats a.sam out.csv', /give --read-stats.*-o/, 2);
});

t.test("a read's name stays one cell of text in CSV", async (t) => {
  const { rows } = workspace(t, { 'b.sam': samText({}, '=a,b 4 * 0 0 * * 0 0 ACG * MM:Z:C+m?,0; ML:B:C,255') });
  const command = 'modbam-extract b.sam --read-stats --mod-codes 5mC --no-filtering --no-headers --newer-modkit';
  t.same(await rows(command), [`"'=a,b",.,-1,-1,3,4,0,1,0,0`]);
});

t.test('a summary can be of matching bases or motifs, with codes combined', async (t) => {
  const { rows } = workspace(t, files);
  const onC = (motif) =>
    tagged.flatMap((read) =>
      read.calls.filter((call) => call.base === 'C' && referenceFrom(read, call).startsWith(motif)),
    );
  const command = 'modbam-summary a.sam --ref a.fa --no-filtering --tsv';
  for (const [flags, motif] of [
    ['--matched-only', 'C'],
    ['--cpg', 'CG'],
    ['--motif NG 0', 'CG'],
  ])
    t.same(
      await rows(`${command} ${flags} | grep C_total_mod_calls`),
      [`C_total_mod_calls ${onC(motif).length}`],
      flags,
    );
  t.same(await rows(`${command} --cpg | grep mod_bases`), ['mod_bases C']);
  t.same(await rows(`${command} --cpg --combine-mods | grep pass_calls_modified`), [
    `C_pass_calls_modified_C ${onC('CG').filter((call) => likeliest(call)[0] !== '-').length}`,
  ]);
});

t.test('percentiles are fractions, unless --newer-modkit makes them percentages', async (t) => {
  const { run, refuses, attempt } = workspace(t, files);
  const expected = await run('modbam-probs a.sam -p 0.01,0.25');
  for (const flags of ['--newer-modkit -p 1,25', '-q 0.01,0.25', '--newer-modkit -q 0.01,0.25'])
    t.equal(await run(`modbam-probs a.sam ${flags}`), expected, flags);
  t.match(await attempt('modbam-probs a.sam --newer-modkit -p 0.01,0.25'), { stdout: expected, stderr: /fractions/ });
  await refuses('modbam-probs a.sam -p 25', /--percentiles takes a number/, 2);
});
