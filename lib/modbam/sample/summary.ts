// The two layouts of modbam-summary's output.
import { formatF32, formatF64 } from '../../formats/text/numbers.js';
import { type Cells, inKeyOrder, padded, tabSeparated } from '../../formats/text/small-tables.js';
import type { Thresholds } from '../calls/caller.js';
import { BASES, CANONICAL, codeName } from '../calls/codes.js';
import { totalOf } from './histogram.js';
import type { Sample } from './job.js';

const basesOf = ({ bases }: Sample): string =>
  inKeyOrder(bases)
    .map(([base]) => BASES[base])
    .join(',');
const readCounts = ({ bases }: Sample): Cells[] =>
  inKeyOrder(bases).map(([base, { reads }]) => [`count_reads_${BASES[base]}`, reads]);

export function summaryTable(sample: Sample, { byBase }: Thresholds, region: string | undefined): string {
  const totals = [
    ['bases', basesOf(sample)],
    ['total_reads_used', sample.reads],
    ...readCounts(sample),
    ...inKeyOrder(byBase).map(([base, threshold]) => [`pass_threshold_${BASES[base]}`, formatF32(threshold)]),
    ...(region === undefined ? [] : [['region', region]]),
  ];
  const rows = inKeyOrder(sample.bases).flatMap(([base, { confidences, passed, failed }]) =>
    inKeyOrder(confidences).map(([code]) => {
      const passes = passed.get(code) ?? 0;
      const all = passes + (failed.get(code) ?? 0);
      return [
        BASES[base],
        codeName(code),
        passes,
        formatF32(passes / totalOf(passed)),
        all,
        formatF32(all / (totalOf(passed) + totalOf(failed))),
      ];
    }),
  );
  return padded(totals, '#') + padded([['base', 'code', 'pass_count', 'pass_frac', 'all_count', 'all_frac'], ...rows]);
}

export function summaryTsv(sample: Sample): string {
  const counts = inKeyOrder(sample.bases).flatMap(([base, { passed, failed }]) => {
    const byState = inKeyOrder(passed).flatMap(([code, passes]) => {
      const state = code === CANONICAL ? 'unmodified' : `modified_${codeName(code)}`;
      return [
        [`pass_calls_${state}`, passes],
        [`pass_frac_${state}`, formatF64(passes / totalOf(passed))],
        [`fail_calls_${state}`, failed.get(code) ?? 0],
      ];
    });
    const totals = [
      ['total_mod_calls', totalOf(passed)],
      ['total_fail_mod_calls', totalOf(failed)],
    ];
    return [...byState, ...totals].map(([key, value]) => [`${BASES[base]}_${key}`, value]);
  });
  return tabSeparated([
    ['mod_bases', basesOf(sample)],
    ...readCounts(sample),
    ...counts,
    ['total_reads_used', sample.reads],
  ]);
}
