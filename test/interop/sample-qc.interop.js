// The statistics behind the figures, against numpy and scipy; and the tracks file, against configparser.
import t from 'tap';
import { readQcTable } from '#lib/formats/any-table/qc-table.js';
import { interpolate, parseIni } from '#lib/formats/tracks-file/ini.js';
import { silentReporter } from '#lib/io/reporter.js';
import { clusterRows } from '#lib/plot/cluster.js';
import { collectRegions } from '#lib/plot/regions/collect.js';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, workspace } from '../support/shell.js';

const SAMPLES = 9;
const random = new Random('qc');
const rows = Array.from({ length: 3000 }, (_, site) => {
  const [level, shift] = [random.uniform(), 0.3 * random.normal()];
  return ['h', 'm'].map((code) => {
    const counts = Array.from({ length: SAMPLES }, (_, sample) => {
      const valid = random.chance(0.08 * sample) ? 0 : random.integer(1, 25);
      return [random.binomial(valid, (code === 'h' ? 0.1 : 1) * (level + shift * (sample % 3))), valid];
    });
    return ['chr1', 10 * site, 10 * site + 1, code, 1, '.', ...counts.flat()];
  });
}).flat();
const columns = Array.from({ length: SAMPLES }, (_, sample) => `s${sample}:mod s${sample}:valid`).join(' ');
const { run, write, path } = workspace(t, { 'sites.tsv': siteTable({ columns }, ...rows) });

async function python(program) {
  write(
    'check.py',
    `import json, numpy as np\nout = lambda x: print(json.dumps(x, default=lambda a: a.tolist()))\n${program}`,
  );
  return JSON.parse(await run('python3 check.py'));
}

function close(t, found, wanted, what) {
  const [a, b] = [found.flat(), wanted.flat()];
  t.equal(a.length, b.length, `${what}: how many`);
  t.ok(Math.max(...a.map((value, at) => Math.abs(value - b[at]))) < 1e-9, what, { found, wanted });
}

const PAIRWISE = `
def pairwise(x):
    both = lambda a, b: ~np.isnan(a + b)
    return [[np.corrcoef(a[both(a, b)], b[both(a, b)])[0, 1] for b in x.T] for a in x.T]
def rows(file, code):
    cells = [line.split() for line in open(file) if line[0] != '#']
    return np.array([[cell.replace('NA', 'nan') for cell in row[6:]] for row in cells if row[3] == code], float)`;

for (const least of [1, 8]) {
  t.test(`sample-qc --min-valid ${least}`, async (t) => {
    await run(`sample-qc --min-valid ${least} sites.tsv > qc.tsv`);
    const { summaries } = await readQcTable(path('qc.tsv'), silentReporter);
    t.same(
      summaries.map(({ name }) => name),
      ['h', 'm'],
    );
    for (const { name, samples, components } of summaries) {
      const wanted = await python(`${PAIRWISE}
counts = rows('sites.tsv', '${name}')
mod, valid = counts[:, 0::2], counts[:, 1::2]
x = np.where(valid >= ${least}, mod / np.maximum(valid, 1), np.nan)
seen = x[~np.isnan(x).all(axis=1)]
u, s, _ = np.linalg.svd(np.nan_to_num(seen - np.nanmean(seen, axis=1, keepdims=True)).T, full_matrices=False)
scores = (u * s).T[:${SAMPLES - 1}]
out(dict(r=pairwise(x), explained=(s ** 2 / (s ** 2).sum())[:${SAMPLES - 1}],
    scores=[pc * np.sign(pc[np.abs(pc).argmax()]) for pc in scores],
    means=np.array([(valid >= ${least}).sum(axis=0), valid.mean(axis=0), mod.sum(axis=0) / valid.sum(axis=0)]).T))`);
      close(
        t,
        samples.map(({ correlations }) => correlations),
        wanted.r,
        'correlations',
      );
      close(
        t,
        components.map(({ explained }) => explained),
        wanted.explained,
        'variance explained',
      );
      close(
        t,
        components.map(({ scores }) => scores),
        wanted.scores,
        'scores',
      );
      close(
        t,
        samples.map((of) => [of.coveredSites, of.meanCoverage, of.meanMod]),
        wanted.means,
        'coverage and level',
      );
    }
  });
}

t.test("plot-regions' boxes and correlations", async (t) => {
  await run('bed-window -w 20 --stat frac sites.tsv > frac.tsv');
  const { distributions, correlations } = (await collectRegions([path('frac.tsv')], 'mod', silentReporter))
    .summaries[0];
  const wanted = await python(`${PAIRWISE}
x = rows('frac.tsv', 'h')
def box(v):
    q = np.quantile(v, [.25, .5, .75])
    inside = v[(v >= q[0] - 1.5 * (q[2] - q[0])) & (v <= q[2] + 1.5 * (q[2] - q[0]))]
    return [len(v), v.mean(), *q, inside.min(), inside.max()]
out(dict(r=pairwise(x), boxes=[box(v[~np.isnan(v)]) for v in x.T]))`);
  close(t, correlations, wanted.r, 'correlations');
  close(
    t,
    distributions.map(({ count, mean, quartiles, whiskers }) => [count, mean, ...quartiles, ...whiskers]),
    wanted.boxes,
    'boxes',
  );
});

t.test('the dendrogram', async (t) => {
  const points = Array.from({ length: 40 }, () => [random.normal(), random.normal(), random.normal()]);
  const { branches } = await clusterRows(points);
  const heights = branches.filter(({ along }) => along[0] !== along[1]).map(({ up }) => up[0]);
  const wanted = await python(`from scipy.cluster.hierarchy import linkage
heights = linkage(np.array(${JSON.stringify(points)}), 'average')[:, 2]
out(heights / heights[-1])`);
  close(
    t,
    heights.sort((a, b) => a - b),
    wanted,
    'heights of the joins',
  );
});

t.test('INI text reads as configparser reads it', async (t) => {
  const text = `  [DEFAULT]\nroot = /data\n; note\n[a.b c]  \nTitle: 5 = x ; kept # too\ncolor=#ff0000\nzarr = %(root)s/a 100%%\nlong = one\n  two\n\n  # gone\n  three\n\nempty =\n[b]\n  x = 1\n  y = "2"\n`;
  write('t.ini', text);
  const wanted = await python(`import configparser
parser = configparser.ConfigParser()
parser.read('t.ini')
out({name: dict(parser[name]) for name in parser.sections()})`);
  const [defaults, ...sections] = parseIni(text, 't.ini');
  const valuesOf = ({ entries }) => {
    const all = new Map([...defaults.entries, ...entries]);
    return Object.fromEntries([...all].map(([key, entry]) => [key, interpolate(entry, (other) => all.get(other))]));
  };
  t.strictSame(Object.fromEntries(sections.map((section) => [section.name, valuesOf(section)])), wanted);
});
