// The cohort as 6-base methylation stores: all six samples in run.zarrz, and two more in topup.zarrz.
import { join } from 'node:path';
import { silentReporter } from '#lib/io/reporter.js';
import { writeMethylationStore } from '#lib/stores/methylation/write.js';
import { BatchBuilder } from '#lib/table/builder.js';
import { callsOf, windowsOf } from '../methylome.js';
import { Random } from '../random.js';
import { CONTIGS, SAMPLES } from './cohort.js';

const FIELDS = ['mod', 'valid', 'c', 'other', 'total'];
const TOP_UP = [{ id: 'control_4' }, { id: 'case_4', isCase: true }];

/** Rows C, h and m for both cytosines of every CpG, covered or not. */
function* batchesOf(samples) {
  const builder = new BatchBuilder(samples.length * FIELDS.length);
  const names = builder.names.adopt(['C', 'h', 'm']);
  const random = new Random(`store of ${samples[0].id}`);
  for (const contig of CONTIGS) {
    const calls = samples.map(
      (sample) => new Map([...callsOf([contig], { ...sample, depth: 10 })].map((call) => [call.position, call])),
    );
    for (const cpg of [...windowsOf(contig)].flatMap(({ cpgs }) => cpgs)) {
      for (const strand of [0, 1]) {
        const position = cpg + strand;
        const sites = calls.map((byPosition) => {
          const { mod = 0, valid = 0 } = byPosition.get(position) ?? {};
          const h = random.binomial(mod, 0.08);
          const other = Number(valid > 0 && random.chance(0.05));
          return { mods: [mod, h, mod - h], rest: [valid, valid - mod, other, valid + other] };
        });
        for (const name of names) {
          const at = builder.add(contig.name, position, position + 1, name, strand);
          builder.counts.set(
            sites.flatMap(({ mods, rest }) => [mods[name], ...rest]),
            at,
          );
        }
      }
    }
  }
  yield* builder.finish();
}

function writeRun(path, samples) {
  const meta = [['context', 'CG'], ...CONTIGS.map(({ name, length }) => ['contig', `${name}:${length}`])];
  const columns = samples.flatMap(({ id }) => FIELDS.map((field) => `${id}:${field}`));
  const table = { header: { rows: 'sites', meta, columns }, batches: batchesOf(samples) };
  return writeMethylationStore(table, { path, force: true }, { report: silentReporter });
}

export default async function simulateStores(folder) {
  await writeRun(join(folder, 'run.zarrz'), SAMPLES);
  await writeRun(join(folder, 'topup.zarrz'), TOP_UP);
}
