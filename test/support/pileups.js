// Small bedMethyl files, written a site at a time.
import { bedMethylLine } from '../../examples/simulate/files.js';

/** Each site is `chrom position strand valid code:count...`, and gets a row for each code. */
export function pileup(...sites) {
  const rows = sites.flatMap((site) => {
    const [chrom, position, strand, valid, ...calls] = site.split(' ');
    const counts = calls.map((call) => call.split(':')).map(([code, count]) => [code, Number(count)]);
    const modified = counts.reduce((sum, [, count]) => sum + count, 0);
    return counts.map(([code, mod]) =>
      bedMethylLine({
        chrom,
        position: Number(position),
        strand,
        valid: Number(valid),
        code,
        mod,
        other: modified - mod,
      }),
    );
  });
  return rows.map((row) => `${row}\n`).join('');
}

/** The same rows with 1000 in column 5, where some writers put a capped score and not the coverage. */
export function withOtherScores(text) {
  return text.replace(/^((?:[^\t]+\t){4})\d+/gm, '$11000');
}

/** Columns of rows from `rowsOf`, numbered from 1 as `cut` does. */
export function cut(rows, ...columns) {
  return rows.map((row) => columns.map((column) => row.split(' ')[column - 1]).join(' '));
}
