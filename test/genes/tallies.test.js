import { readFileSync } from 'node:fs';
import t from 'tap';
import readWorkbook from 'read-excel-file/node';
import { signOf } from '#lib/formats/dmr/columns.js';
import { readAnnotatedDmrs } from '#lib/formats/dmr/list.js';
import { MODKIT_WIDTHS, modkitRow, testedTable } from '../support/dmr-tables.js';
import { listener } from '../support/reports.js';
import { rowsOf, tsv, workspace } from '../support/shell.js';

const HEADER =
  'CHROMOSOME START END SCORE MAP_BASED_P_VALUE EFFECT_SIZE PCT_A_SAMPLES PCT_B_SAMPLES PROMOTER BODY ENHANCER';
const dmr = (effect, ...genes) => ['c', 1, 2, 9.5, 0.01, effect, 100, 100, ...genes];
const gene = (id, expression) => ['c', 1, 2, id, '', expression];
const { write, path, run, rows, attempt, refuses } = workspace(t, {
  'genes.modalysis': tsv(
    'CHROMOSOME START END GENE_ID DESCRIPTION EXPRESSION',
    gene('g1', 'liver: UP; brain: DOWN'),
    gene('g2', 'liver: UP'),
    gene('G3', ''),
  ),
  'm.modalysis': tsv(HEADER, dmr(-0.5, 'g1,g2,G3', '', ''), dmr(-0.1, 'g1', 'g2', ''), dmr(0, 'g1', '', 'G3')),
  'h.modalysis': tsv(HEADER, dmr(-0.5, 'g1,G3', '', 'g2'), dmr(0.5, 'g2', 'g2', '')),
});
const FLAGS =
  `--annotated-dmr-paths m.modalysis h.modalysis m.modalysis --manifestations L L B --modifications 5MC 5HMC 5MC
  --manifestation-labels B L --expression-labels brain liver --annotated-gff-path genes.modalysis`.replace('\n', ' ');

async function read(text) {
  write('dmrs', text);
  const dmrs = [];
  for await (const { effect, genes } of readAnnotatedDmrs(path('dmrs'), listener()))
    dmrs.push([signOf(effect), ...genes]);
  return dmrs;
}
const annotated = (table) =>
  table.replace('dmr_qvalue', '$&\tpromoter\tbody\tenhancer').replace(/^c\t.*/gm, '$&\tg,h\t.\t7');

t.test('more modified in the second group is NEGATIVE in every kind of table', async (t) => {
  const expected = ['NEGATIVE', 'NON_NEGATIVE', 'NON_NEGATIVE'].map((sign) => [sign, ['g', 'h'], [], ['7']]);
  const secondLessFirst = [0.25, 0, -0.25];
  t.same(await read(annotated(testedTable(...secondLessFirst.map((gain) => `1 2 m a b ${gain} 0 0`)))), expected);
  t.same(await read(tsv(...secondLessFirst.map((gain) => dmr(-gain, 'g,h', '', '7')))), expected, 'modalysis');
  for (const width of MODKIT_WIDTHS) {
    const table = secondLessFirst.map((gain) => modkitRow(width, 1, { effect: -gain }));
    t.same(await read(tsv(...table.map((cells) => [...cells, 'g,h', '.', '7']))), expected, `${width} columns`);
    await t.rejects(read(tsv(...table)), /put it through bed-annotate/, 'not annotated');
  }
});

t.test('what would be miscounted is refused', async (t) => {
  const first = '1 2 m a b 1 0 0';
  for (const other of ['1 2 h a b 1 0 0', '1 2 m a c 1 0 0'])
    await t.rejects(read(annotated(testedTable(first, other))), /:5: holds more than one code or contrast/);
  await t.rejects(read(tsv(HEADER, dmr('-0,5', 'g', '', ''))), /:2: "-0,5", under EFFECT_SIZE, is not a number/);
  await t.rejects(read(`${annotated(testedTable(first))}##error=dmr-test: failed\n`), /the tool that wrote it failed/);
  const whole = annotated(testedTable(first)).replace('\t7', '\t789');
  for (const cut of [2, 8]) await t.rejects(read(whole.slice(0, -cut)), /cut off|columns where/, `${cut} bytes short`);
});

t.test('gene-counts', async (t) => {
  const table = await run(`gene-counts ${FLAGS} --output-name counts --output-excel && cat counts.modalysis`);
  const [header, ...all] = rowsOf(table);
  t.equal(header, 'MANIFESTATION EXPRESSION_PROFILE EFFECT_SIGN MODIFICATION REGION GENE_COUNT');
  t.equal(all.length, 2 * 2 * 3 * 3, 'two profiles and two signs for each file and region');
  t.same(
    all.filter((row) => !row.endsWith(' 0')),
    [
      'L UP NEGATIVE 5MC PROMOTER 2',
      'L UP NEGATIVE 5MC BODY 1',
      'L UP NEGATIVE 5HMC PROMOTER 1',
      'L UP NEGATIVE 5HMC ENHANCER 1',
      'L UP NON_NEGATIVE 5MC PROMOTER 1',
      'L UP NON_NEGATIVE 5HMC PROMOTER 1',
      'L UP NON_NEGATIVE 5HMC BODY 1',
      'L NA NEGATIVE 5MC PROMOTER 1',
      'L NA NEGATIVE 5HMC PROMOTER 1',
      'L NA NON_NEGATIVE 5MC ENHANCER 1',
      'B DOWN NEGATIVE 5MC PROMOTER 1',
      'B DOWN NON_NEGATIVE 5MC PROMOTER 1',
      'B NA NEGATIVE 5MC PROMOTER 2',
      'B NA NEGATIVE 5MC BODY 1',
      'B NA NON_NEGATIVE 5MC ENHANCER 1',
    ],
  );
  const [{ data }] = await readWorkbook(path('counts.xlsx'));
  t.same(data[2], ['L', 'UP', 'NEGATIVE', 2, 1, 0, 1, 0, 1]);
  t.same(data[6], ['B', 'DOWN', 'NEGATIVE', 1, 0, 0, null, null, null]);
  await run(`TZ=Asia/Tokyo gene-counts ${FLAGS} -o again.xlsx`);
  t.ok(readFileSync(path('again.xlsx')).equals(readFileSync(path('counts.xlsx'))), 'the same bytes at another time');
});

t.test('gene-common', async (t) => {
  const { stdout, stderr } = await attempt(`gene-common ${FLAGS} --modification-a 5MC --modification-b 5HMC`);
  t.same(rowsOf(stdout).slice(1), [
    'SUMMARY L PROMOTER 5MC 5HMC 2  ',
    'GENE L PROMOTER 5MC 5HMC  G3 NA',
    'GENE L PROMOTER 5MC 5HMC  g1 UP',
    'SUMMARY L BODY 5MC 5HMC 0  ',
    'SUMMARY L ENHANCER 5MC 5HMC 0  ',
  ]);
  t.equal(stderr, 'gene-common: warning: B is left out, since it has no file of 5HMC\n');
});

t.test('labels', async (t) => {
  const genes = '--genes genes.modalysis';
  const pooled = await rows(
    `gene-counts m.modalysis h.modalysis --manifestations liver,liver --modifications x,x ${genes}`,
  );
  t.equal(pooled[1], 'liver UP NEGATIVE x PROMOTER 2', 'files of the same labels are pooled');
  await refuses(`gene-counts m.modalysis --manifestations a,b --modifications x ${genes}`, /unequal length/, 2);
  await refuses(
    `gene-counts m.modalysis --manifestations a --modifications x ${genes}`,
    /no expression label "a" \(it has liver, brain\)/,
  );
  await refuses(`gene-common ${FLAGS} --modification-a 5MC --modification-b 5MC`, /must be different/, 2);
  write('other.modalysis', tsv(HEADER, dmr(1, 'ENSG1', '', '')));
  const { stderr } = await attempt(`gene-counts --manifestations liver --modifications x ${genes} < other.modalysis`);
  t.match(stderr, /warning: .* the DMRs have ENSG1, and it has g1, g2, G3/);
});
