import type { Reporter } from '../../io/reporter.js';
import type { LineReader } from '../text/line-reader.js';
import type { SiteFormat } from './layouts.js';

/** Lines that may stand above the rows: comments, track lines and column names. */
export function isLeadingLine(line: string): boolean {
  return /^(#|track\s|browser\s|"?(chr|chrom|chromosome|chrBase|contig|seqnames?)"?\s+"?[a-z])/i.test(line);
}

/** Decides the format from a file's first row and the lines above it. */
export function recogniseFormat(row: LineReader, leading: readonly string[], report: Reporter): SiteFormat {
  const cells = row.texts();
  const { length } = cells;
  // Numbered from 1, as the formats' manuals do.
  const column = (number: number, pattern: RegExp): boolean => pattern.test(cells.at(number - 1) ?? '');
  const above = (start: string): boolean => leading.some((line) => line.startsWith(start));
  const isBedLike = length >= 3 && !Number.isNaN(row.toNumber(1) + row.toNumber(2));

  if (above('chrBase') || (length === 7 && column(4, /^[FR]$/))) return 'methylkit';
  if (above('##pb-cpg-tools-version') || column(5, /^(Total|hap1|hap2)$/)) return 'pb-cpg-tools';
  // Column 4 of the other six-column formats is a percentage, and a ChEBI code is larger than any.
  const hasCode = column(4, /^([a-z](,|$)|\d{4,}(,|$))/i) && cells.slice(4).every((cell) => /^\d+$/.test(cell));
  const isHeaded = leading.some((line) => /\sN_VALID_COV\W+N_MOD/i.test(line));
  if (isHeaded || (isBedLike && hasCode && (length === 6 || length === 8))) return 'modalysis';
  if (length === 8 && column(2, /^[CG]$/)) return 'cgmap';
  if (column(3, /^[+-]$/) && column(4, /^\d+$/)) return 'bismark-report';
  if (column(3, /^[+-]$/) && column(4, /^[a-z]+$/i)) return length === 12 ? 'bsmap' : 'allc';
  if (isBedLike && column(6, /^[+.-]$/)) {
    if (length === 6) return 'motif-bed';
    if (length === 18) return 'modkit';
    if (length >= 14 && length <= 16 && column(12, /^\d+$/)) return 'modbam2bed';
    if (length === 11 && column(4, /^\d\w+[ACGT]$/)) {
      report.warn(
        `${row.file}: looks like modbam2bed's short output, whose coverage counts filtered reads; use its --extended`,
      );
    }
    if (length === 11 || (length === 14 && column(12, /^[a-z]+$/i))) return 'encode';
  }
  if (isBedLike && (length === 5 || (length === 6 && column(6, /^C:/)))) return 'biscuit';
  if (isBedLike && length === 6 && column(6, /^\d/)) return sixColumnFormat(row, above('track'), report);
  if (isBedLike && length === 4) {
    row.fail("has four columns, so no read counts; use Bismark's .cov file or MethylDackel's default output");
  }
  row.fail(
    `is not in a known per-site format (${length} column${length === 1 ? '' : 's'}); see man 5 site-formats, or give pileup-merge --format`,
  );
}

function sixColumnFormat(row: LineReader, hasTrackLine: boolean, report: Reporter): SiteFormat {
  const width = row.toNumber(2) - row.toNumber(1);
  if (width === 0) return 'bismark-cov';
  if (width !== 1 || hasTrackLine) return 'bedgraph';
  // `chr1 2 3` is a 1-based CpG or a 0-based cytosine, and only the file's name and habits tell which.
  if (row.file.includes('merged_CpG_evidence') || /\.\d{6}$/.test(row.text(3))) {
    report.note(
      `${row.file}: read as Bismark's merged CpGs, 1-based; if it is 0-based, give pileup-merge --format bedgraph`,
    );
    return 'bismark-merged';
  }
  report.note(
    `${row.file}: read as 0-based; if it holds Bismark's merged CpGs, give pileup-merge --format bismark-merged`,
  );
  return 'bedgraph';
}
