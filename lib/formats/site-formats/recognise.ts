// Decides a per-site file's format. A guess is trusted only if the file's header and first rows all bear it out.
import { InputError, type Place } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { LAYOUTS, SITE_FORMATS, type SiteFormat } from './layouts.js';
import { mayBeMerged, type Preview, SIGNATURES } from './signatures.js';

const REMEDY = 'see man 5 site-formats, or give pileup-merge --format or --columns';

/** What is wrong with reading the start of the file in a format, if anything. */
export type Trial = (format: SiteFormat) => string | undefined;

/** `place` is that of the first row. */
export function recogniseFormat(preview: Preview, place: Place, trial: Trial, report: Reporter): SiteFormat {
  const [cells] = preview.rows;
  const candidates = SITE_FORMATS.filter((format) => {
    const signature = SIGNATURES[format];
    return signature?.row.test(cells.join('\t')) && (signature.needs?.(preview) ?? true);
  });
  if (candidates.length === 0) throw new InputError(whyNone(cells), place);
  // The only candidate is put on trial by the reading itself, which can name the line at fault.
  const format = candidates.length === 1 ? candidates[0] : choose(candidates, preview, trial);
  tellDoubts(format, preview, report);
  return format;
}

function whyNone(cells: readonly string[]): string {
  const { length } = cells;
  const [, start, end, value] = cells.map(Number);
  if (length === 4 && start <= end && !Number.isNaN(value))
    return "has four columns, so no read counts; use Bismark's .cov file or MethylDackel's default output";
  const hint = length === 4 && value <= end ? "; for DSS's chr, pos, N and X with no header, the format is dss" : '';
  return `is not in a known per-site format (${length} column${length === 1 ? '' : 's'}); ${REMEDY}${hint}`;
}

function choose(candidates: readonly SiteFormat[], preview: Preview, trial: Trial): SiteFormat {
  const { file } = preview;
  const problems = candidates.map(trial);
  const fitting = candidates.filter((_, index) => problems[index] === undefined);
  if (fitting.length === 0) {
    const reasons = candidates.map((format, index) => `not ${format}, as ${problems[index] ?? ''}`).join('; ');
    throw new InputError(`fits no per-site format (${reasons}); ${REMEDY}`, { file });
  }
  const standing = fitting.length === 1 ? fitting : fitting.filter((format) => SIGNATURES[format]?.stands?.(preview));
  if (standing.length === 1) return standing[0];
  const choices = fitting.map((format) => `${format} (${LAYOUTS[format].title})`).join(' and ');
  throw new InputError(`fits the formats ${choices} alike; choose one with pileup-merge --format`, { file });
}

/** Where a file cannot tell what it is, the user hears what it was taken for. */
function tellDoubts(format: SiteFormat, preview: Preview, report: Reporter): void {
  const { file, rows } = preview;
  if (format === 'bismark-merged') {
    report.note(
      `${file}: read as Bismark's merged CpGs, 1-based; if it is 0-based, give pileup-merge --format bedgraph`,
    );
  } else if (format === 'bedgraph' && mayBeMerged(preview)) {
    report.note(
      `${file}: read as 0-based; if it holds Bismark's merged CpGs, give pileup-merge --format bismark-merged`,
    );
  } else if (format === 'encode' && rows[0].length === 11 && /^\d\w+[ACGT]$/.test(rows[0][3])) {
    report.warn(
      `${file}: looks like modbam2bed's short output, whose coverage counts filtered reads; use its --extended`,
    );
  } else if (format === 'biscuit' && rows.every((cells) => /^[01]$/.test(cells[3]))) {
    report.warn(`${file}: column 4 is read as a fraction; if it counts reads, give pileup-merge --format wgbstools`);
  }
}
