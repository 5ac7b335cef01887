// The flags for print, which every plot tool has.
import t from 'tap';
import { placeLabels } from '#lib/plot/labels.js';
import { textsOf } from '../support/figures.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const counts = (site) => [2, 3, 7, 8].map((level) => `${(level + site) % 10} 10`).join(' ');
const { run, attempt, refuses } = workspace(t, {
  't.tsv': siteTable(
    { columns: 'a:mod a:valid b:mod b:valid c:mod c:valid d:mod d:valid' },
    ...Array.from({ length: 60 }, (_, site) => `k ${2000 + 20 * site} ${2001 + 20 * site} m 1 . ${counts(site)}`),
  ),
  's.csv': 'sample_id,diet\na,lean\nb,lean\nc,obese\nd,obese\n',
  'g.gff3': `##gff-version 3\n${tsv('k . gene 2501 3000 . + . ID=g;biotype=protein_coding')}`,
  'e.tsv': tsv('g UP'),
  'sfs.tsv': tsv('chrom start end population projection minor_count sites', 'k 0 9 P 4 1 7', 'k 0 9 P 4 2 3'),
  'hits.tsv': tsv(
    '#chrom start end name group_1 group_2 mod_difference promoter body enhancer',
    'k 2600 2700 m lean obese 0.5 . g .',
  ),
});
await run(
  'bed-window -w 100 t.tsv | dmr-test -s s.csv -c diet | bh-adjust > d.bed && gff-genes g.gff3 --expression x=e.tsv > genes.tsv',
);

const sets = 'hits.tsv --manifestations x --modifications m --genes genes.tsv';
const COMMANDS = [
  'plot-dmr d.bed --figure volcano',
  'sample-qc t.tsv | plot-qc -s s.csv --figure pca',
  'bed-window -w 100 --stat frac t.tsv | plot-regions -s s.csv --figure violin',
  'plot-tracks t.tsv -r k:2000-3200 -s s.csv -c diet',
  'plot-windows d.bed',
  'plot-sfs sfs.tsv',
  'plot-mean --genes genes.tsv t.tsv',
  `plot-dotplot ${sets}`,
  `plot-heatmap ${sets} --merged-pileup-paths t.tsv`,
  'plot-venn hits.tsv hits.tsv --manifestations x,x --modifications m,h --modification-a m --modification-b h',
];

t.test('every tool gives the size, the font, the colours and the plainness asked for', async (t) => {
  for (const command of COMMANDS) {
    const { stdout: svg, stderr } = await attempt(
      `${command} -if svg --width-mm 127 --height-mm 101.6 --font-size 7 --plain --colors '#123456,#654321'`,
    );
    t.same(/width="([\d.]+)pt" height="([\d.]+)pt"/.exec(svg).slice(1).map(Math.round), [360, 288], command);
    const [scale, width, height] = /scale\(([\d.]+)\)"><rect width="([\d.]+)" height="([\d.]+)"/
      .exec(svg)
      .slice(1)
      .map(Number);
    t.ok(
      Math.abs(scale - 0.7) < 0.01 &&
        scale * width > 350 &&
        scale * width < 360.01 &&
        scale * height > 278 &&
        scale * height < 288.01,
      'the chart fills it',
      { scale, width, height },
    );
    t.notMatch(svg, /role-title-subtitle|font-size="13px"/);
    t.match(stderr, 'for the caption: ');
    if (!command.startsWith('plot-heatmap')) t.match(svg, /#123456/);
  }
});

t.test('colours by name, and what cannot be done is said', async (t) => {
  const tracks = COMMANDS[3];
  const { stdout, stderr } = await attempt(`${tracks} --colors obese=red,leen=blue`);
  t.match(stdout, /stroke="#0072b2"[^]*stroke="#ff0000"/);
  t.match(stderr, /--colors names "leen", and the figure has "lean", "obese"/);
  t.match((await attempt(`${tracks} --width-mm 30`)).stderr, /does not fit at 10 pt, so it is \d/);
  await refuses(`${tracks} --colors grey50`, /takes colours such as/, 2);
});

t.test('figures of genes say which group is higher', async (t) => {
  for (const command of COMMANDS.slice(-3)) t.match(textsOf(await run(command)).join(), 'higher in obese', command);
});

t.test('a label covers neither a point nor another label, and stays in the frame', async (t) => {
  const points = Array.from({ length: 30 }, (_, at) => ({ x: 90 + (at % 3), y: 50 + at / 10, text: 'WW' }));
  const placed = placeLabels(points, points, { width: 100, height: 100, xDomain: [0, 100], yDomain: [0, 100] });
  const middles = placed.map(({ x, y, dx, dy }) => [x + dx, y - dy]);
  const clashes = middles.filter(
    ([x, y], at) => x > 92 || middles.slice(0, at).some(([u, v]) => Math.abs(u - x) < 17 && Math.abs(v - y) < 9),
  );
  t.same([placed.length > 3, placed.length < 30, clashes], [true, true, []]);
});
