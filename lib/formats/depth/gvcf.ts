import { InputError, quote } from '../../io/errors.js';
import type { Input } from '../../io/input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';
import { FieldCache } from '../text/fields.js';
import { FIRST_SAMPLE, FORMAT, readVcfHeader, REF } from '../vcf/header.js';
import { infoEnd, RecordCursor, sampleNumber } from '../vcf/record.js';
import { pagesOf, RunPainter, type SpooledDepths } from './spooled-runs.js';
import { depthSampleName } from './track.js';

/** Each base from POS to END, or else to the end of REF, takes the record's DP. */
export async function spoolGvcf(input: Input, minGq: number, spool: Spool, report: Reporter): Promise<SpooledDepths> {
  const { contigs, samples, lines } = await readVcfHeader(input, 'depth-merge --names SAMPLE');
  const lengths = new Map<string, number>();
  for (const [chrom, length] of contigs) if (length !== undefined) lengths.set(chrom, length);
  if (lengths.size === 0) {
    throw new InputError('its header gives no contig lengths; add them with bcftools reheader --fai', {
      file: input.name,
    });
  }

  const painter = new GvcfPainter(new RecordCursor(lines, samples.length), samples, lengths, minGq, spool);
  while (await lines.fill()) painter.paintBlock();
  if (!painter.hasDepths) report.warn(`${input.name}: has no call with DP and GQ, so its depth is 0 everywhere`);
  report.skip('gVCF records on contigs that have no length in the header', painter.unplaced);
  report.skip('gVCF calls with no DP or no GQ', painter.incomplete);
  report.skip(`gVCF calls with GQ below ${minGq}`, painter.doubtful);
  const names = samples.length === 1 ? [depthSampleName(input.path)] : samples;
  return { samples: names, pages: pagesOf(painter.painters), lengths, statesLengths: true };
}

class GvcfPainter {
  readonly painters: RunPainter[];
  unplaced = 0;
  incomplete = 0;
  doubtful = 0;
  hasDepths = false;
  private chrom: string | undefined;
  private length: number | undefined;
  private readonly places = new FieldCache((format) => {
    const keys = format.split(':');
    return { dp: keys.indexOf('DP'), gq: keys.indexOf('GQ') };
  });

  constructor(
    private readonly record: RecordCursor,
    samples: readonly string[],
    private readonly lengths: ReadonlyMap<string, number>,
    private readonly minGq: number,
    spool: Spool,
  ) {
    this.painters = samples.map(() => new RunPainter(spool, samples.length));
  }

  paintBlock(): void {
    const { record } = this;
    while (record.next()) {
      if (record.chrom !== this.chrom) {
        this.chrom = record.chrom;
        this.length = this.lengths.get(record.chrom);
        for (const painter of this.painters) painter.beginContig(record.chrom);
      }
      if (this.length === undefined) this.unplaced++;
      else this.paintRecord(this.length);
    }
  }

  private paintRecord(length: number): void {
    const { painters } = this;
    const { lines, chrom, start } = this.record;
    if (start >= length) lines.fail(`the record lies past the end of ${quote(chrom)}, which has ${length} bases`);
    const stated = infoEnd(lines);
    const end = Math.min(length, stated < 0 ? start + lines.endOf(REF) - lines.startOf(REF) : stated);
    if (end <= start) lines.fail('the record ends before its POS');
    const { dp, gq } = this.places.get(lines, FORMAT);
    for (let sample = 0; sample < painters.length; sample++) {
      const depth = dp < 0 ? -1 : sampleNumber(lines, FIRST_SAMPLE + sample, dp);
      const quality = gq < 0 ? -1 : sampleNumber(lines, FIRST_SAMPLE + sample, gq);
      if (depth < 0 || quality < 0) this.incomplete++;
      else if (quality < this.minGq) this.doubtful++;
      else painters[sample].paint(start, end, depth);
      if (depth >= 0 && quality >= 0) this.hasDepths = true;
    }
  }
}
