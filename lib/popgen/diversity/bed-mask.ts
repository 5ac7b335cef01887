// A BED of callable intervals as a mask: every sample is callable inside them, and nothing counts outside.
import { isArrow } from '../../formats/arrow/messages.js';
import { CALLABLE_FIELD } from '../../formats/popgen/meta.js';
import { readRegions } from '../../formats/side-files/regions-bed.js';
import type { Regions } from '../../formats/side-files/regions.js';
import { isHeaderLine, isVersionLine } from '../../formats/site-table/preamble.js';
import { InputError, quote } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { type Batch, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { columnName } from '../../table/header.js';
import { CallableIntervals, type MaskSource } from './mask-source.js';

/** The sample name of the only column that a BED mask has. */
export const EVERY_SAMPLE = 'all';

/** A depth of 0, mosdepth's bin of it, and the states of GATK's CallableLoci other than CALLABLE. */
const UNCALLABLE = /^(0(\.0+)?|0:\d+|(NO|LOW|EXCESSIVE)_COVERAGE|POOR_MAPPING_QUALITY|REF_N)$/;
const DEPTH_OR_BIN = /^\d[\d.]*(:(\d+|inf))?$/;

/** A mask that is not a store is a BED, unless it begins as one of our tables does, or has no row to tell by. */
export function isBed(head: Buffer): boolean {
  if (isArrow(head)) return false;
  const lines = head.toString().split(/[\r\n]+/);
  const isTable = lines.some((line) => isVersionLine(line) || isHeaderLine(line.replace(/^\uFEFF/, '')));
  return !isTable && lines.some((line) => line !== '' && !line.startsWith('#'));
}

export async function readBedMask(input: Input, report: Reporter): Promise<MaskSource> {
  const regions = await readRegions(input, report);
  checkAllCallable(regions, report);
  const intervals = new CallableIntervals(regions);
  const builder = new BatchBuilder(1);
  builder.names.idOf('.');

  function* on(chrom: string): Generator<Batch> {
    // The reader of the contig before may have stopped short of its end.
    builder.finish();
    const { starts, ends } = intervals.on(chrom);
    for (let span = 0; span < starts.length; span++) {
      builder.counts[builder.add(chrom, starts[span], ends[span], 0, NO_STRAND)] = 1;
      if (builder.hasBatches) yield* builder.drain();
    }
    yield* builder.finish();
  }
  return {
    file: regions.file,
    header: { rows: 'sites', meta: [], columns: [columnName({ sample: EVERY_SAMPLE, field: CALLABLE_FIELD })] },
    intervals,
    rowsOf: () => ({ on, finish: () => Promise.resolve(), close: () => undefined }),
  };
}

/** Files of depths or of classes, and a mask that has lost its header, are BEDs too, but list the uncallable bases as well. */
function checkAllCallable({ file, start, end, extras }: Regions, report: Reporter): void {
  const [labels = [], sites = []] = extras;
  if (extras.length > 3 && labels.every((label, row) => label === '.' && +sites[row] === end[row] - start[row])) {
    throw new InputError('is a site table without its header line; keep the lines that start with #', { file });
  }
  const classes = [...new Set(labels)];
  const advice = 'keep only the callable intervals, in three columns, or make a mask from depths with depth-merge -m';
  const uncallable = classes.find((label) => UNCALLABLE.test(label));
  if (uncallable !== undefined) {
    throw new InputError(`has ${quote(uncallable)} in column 4, but a BED is callable throughout; ${advice}`, { file });
  }
  if (classes.length > 1 && (classes.includes('CALLABLE') || classes.every((label) => DEPTH_OR_BIN.test(label)))) {
    report.warn(
      `${file}: column 4 is not read, and every interval is callable; if it holds depths or classes, ${advice}`,
    );
  }
}
