// @gmod/bbi, the reader of JBrowse, reads what export-bigwig writes. Sums are held against ones taken base by base.
import { readFileSync } from 'node:fs';
import { BigWig } from '@gmod/bbi';
import { BlobFile } from 'generic-filehandle2';
import t from 'tap';
import { Random } from '../../../examples/simulate/random.js';
import { inProcess } from '../../support/popgen.js';
import { siteTable } from '../../support/shell.js';

const LENGTHS = { chr2: 30_000, empty: 50, chr10: 4000 };
/** With four calls to a row, percentages and their sums are exact in a bigWig's 32-bit numbers. */
const VALID = 4;

/** Runs of one base and of many, so that some cross the edges of a zoom level's bins. */
function runsOn(chrom) {
  const random = new Random(chrom);
  const runs = [];
  for (let start = random.integer(0, 30); start < LENGTHS[chrom];) {
    const end = Math.min(LENGTHS[chrom], start + random.pick([1, 1, 7, 90]));
    runs.push({ start, end, score: (100 * random.integer(0, VALID)) / VALID });
    start = end + random.pick([0, 0, 3, 40, 250]);
  }
  return runs;
}

const RUNS = { chr2: runsOn('chr2'), empty: [], chr10: runsOn('chr10') };
const table = siteTable(
  { meta: Object.entries(LENGTHS).map(([chrom, length]) => `contig=${chrom}:${length}`), columns: 'a:mod a:valid' },
  ...Object.entries(RUNS).flatMap(([chrom, runs]) =>
    runs.map(({ start, end, score }) => [chrom, start, end, 'm', end - start, '.', (VALID * score) / 100, VALID]),
  ),
);

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const basesOf = (runs) =>
  runs.flatMap(({ start, end, score }) => Array.from({ length: end - start }, (_, at) => ({ at: start + at, score })));
const valueLines = (features) => features.map(({ start, end, score }) => `${start} ${end} ${score}`);

/** For each bin that has values: the span of its covered bases, and their least, greatest and mean value. */
function naiveZoom(runs, width) {
  const bins = [];
  for (const base of basesOf(runs)) (bins[Math.floor(base.at / width)] ??= []).push(base);
  return bins.flatMap((bases) => {
    const scores = bases.map(({ score }) => score);
    const mean = sum(scores) / scores.length;
    return `${bases[0].at} ${bases.at(-1).at + 1} ${Math.min(...scores)} ${Math.max(...scores)} ${mean}`;
  });
}

for (const [flags, widths] of [
  ['--nzooms 2', [640, 2560]],
  ['--block-size 2 --items-per-slot 7 --uncompressed --zooms 1000,50', [50, 1000]],
]) {
  t.test(flags, async (t) => {
    const { pipe, path } = inProcess(t, { 'a.tsv': table });
    await pipe(`export-bigwig a.tsv ${flags} -o a.bw`);
    const track = new BigWig({ filehandle: new BlobFile(new Blob([readFileSync(path('a.bw'))])) });

    const { refsByNumber, totalSummary, zoomLevels } = await track.getHeader();
    t.same(Object.fromEntries(Object.values(refsByNumber).map(({ name, length }) => [name, length])), LENGTHS);
    const scores = basesOf(Object.values(RUNS).flat()).map(({ score }) => score);
    t.same(totalSummary, {
      basesCovered: scores.length,
      scoreMin: 0,
      scoreMax: 100,
      scoreSum: sum(scores),
      scoreSumSquares: sum(scores.map((score) => score ** 2)),
    });
    t.same(
      zoomLevels.map(({ reductionLevel }) => reductionLevel),
      widths,
    );

    for (const [chrom, runs] of Object.entries(RUNS)) {
      t.same(valueLines(await track.getFeatures(chrom, 0, LENGTHS[chrom])), valueLines(runs), chrom);
      for (const width of widths) {
        const bins = await track.getFeatures(chrom, 0, LENGTHS[chrom], { basesPerSpan: width });
        t.same(
          bins.map(({ start, end, minScore, maxScore, score }) => `${start} ${end} ${minScore} ${maxScore} ${score}`),
          naiveZoom(runs, width),
          `${chrom} in bins of ${width}`,
        );
      }
    }

    const part = RUNS.chr2.slice(100, 130);
    const found = await track.getFeatures('chr2', part[0].start, part.at(-1).end);
    // The reader also gives a run that ends just where the region starts.
    const inside = found.filter(({ end }) => end > part[0].start);
    t.same(valueLines(inside), valueLines(part), 'the index finds a region');
  });
}
