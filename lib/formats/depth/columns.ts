// Depth as plain columns: bedGraph, which mosdepth writes too, and the output of samtools depth.
import { quote } from '../../io/errors.js';
import { type EmptyRule, reportEmpty } from '../../io/read/empty-input.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';
import { checkSampleCount } from '../../table/header.js';
import { isVersionLine } from '../site-table/preamble.js';
import { FieldCache } from '../text/fields.js';
import { LineReader } from '../text/line-reader.js';
import { pagesOf, RunPainter, type SpooledDepths } from './spooled-runs.js';
import { depthSampleName } from './track.js';

export const COLUMN_FORMATS = ['bedgraph', 'samtools-depth'] as const;
export type ColumnFormat = (typeof COLUMN_FORMATS)[number];

const SAMTOOLS_HEADER = '#CHROM\tPOS\t';
const BEDGRAPH_WIDTH = 4;
const ROWS_BEYOND_CHANCE = 10;
const GIVE_PER_BASE = "give mosdepth's per-base file, which it writes unless it is run with -n";

export async function spoolDepthColumns(
  input: Input,
  format: ColumnFormat | undefined,
  spool: Spool,
  report: Reporter,
  emptyRule: EmptyRule = {},
): Promise<SpooledDepths> {
  const lines = LineReader.of(input);
  const { named, hasRows } = await readHead(lines);
  if (!hasRows) reportEmpty(input.name, 'its depth is 0 everywhere', emptyRule, report);
  if (hasRows) checkNotSummarised(input, lines, format, report);
  const isBedGraph = (format ?? (named || !hasRows ? 'samtools-depth' : recognise(input, lines))) === 'bedgraph';
  const count = isBedGraph || !hasRows ? 1 : Math.max(1, lines.count - 2);
  const name = depthSampleName(input.path);
  const numbered = Array.from({ length: count }, (_, index) => (count === 1 ? name : `${name}_${index + 1}`));
  const samples = named && !isBedGraph ? named : numbered;
  checkSampleCount(samples.length);
  report.info(`${input.name}: reading ${isBedGraph ? 'bedGraph' : 'the output of samtools depth'}`);

  const painters = samples.map(() => new RunPainter(spool, samples.length));
  const rows = new RowPainter(lines, isBedGraph, named, painters);
  if (hasRows) lines.unread();
  while (await lines.fill()) rows.paintBlock();
  rows.endContig();
  lines.warnIfCutOff(report);
  return { samples, pages: pagesOf(painters), lengths: rows.lengths, statesLengths: false };
}

/** mosdepth's other BEDs look like its per-base one. The user chooses the labels of its bins, so names are a sign too. */
function checkNotSummarised(input: Input, lines: LineReader, format: ColumnFormat | undefined, report: Reporter): void {
  const { path, name: file } = input;
  const isSpan = lines.count === BEDGRAPH_WIDTH && lines.toNumber(1) < lines.toNumber(2);
  if (isSpan && (Number.isNaN(lines.toNumber(3)) || (!format && /\.quantized\.bed(\.gz)?$/.test(path)))) {
    lines.fail(
      `column 4 has the label ${quote(lines.text(3))} and not a depth, as in a quantized BED; ${GIVE_PER_BASE}`,
    );
  }
  if (!format && /\.regions\.bed(\.gz)?$/.test(path)) {
    report.warn(`${file}: seems to hold the mean depths of regions, which hide bases with no reads; ${GIVE_PER_BASE}`);
  }
}

const samplesNamedIn = (header: string): string[] => header.split('\t').slice(2).map(depthSampleName);

/** Leaves the reader at the first row. */
async function readHead(lines: LineReader): Promise<{ named?: string[]; hasRows: boolean }> {
  let named: string[] | undefined;
  lines.splitOn('blanks');
  while (await lines.nextLine()) {
    const text = lines.lineText();
    if (isVersionLine(text)) lines.fail('this is a site table already; give it to depth-callable');
    if (text.startsWith(SAMTOOLS_HEADER)) named = samplesNamedIn(text);
    else if (!/^(#|track\s|browser\s)/.test(text)) return { named, hasRows: true };
  }
  return { named, hasRows: false };
}

/** Four bare columns could be one sample's spans, or two samples' bases. */
function recognise({ path, head }: Input, lines: LineReader): ColumnFormat {
  if (/\.(bed|bedgraph|bg)(\.b?gz)?$/i.test(path)) return 'bedgraph';
  const rows = [...head.toString('latin1').matchAll(/^(\S+)[ \t]+(\d+)[ \t]+(\d+)([ \t].*)?\r?\n/gm)];
  const areSpans = rows.every(([, chrom, start, end], index) => {
    const lastEnd = index > 0 && rows[index - 1][1] === chrom ? Number(rows[index - 1][3]) : 0;
    return lastEnd <= Number(start) && Number(start) < Number(end);
  });
  const isBedGraph = areSpans && rows.length > 0 && lines.count >= BEDGRAPH_WIDTH;
  if (isBedGraph && rows.length === 1 && rows[0][2] !== '0') lines.fail('its one row fits two formats; give --format');
  if (!isBedGraph && areIntervals(rows))
    lines.fail('column 3 looks like an end, not a depth; if this is the output of samtools depth, give --format');
  return isBedGraph ? 'bedgraph' : 'samtools-depth';
}

/** A BED or a pileup would pass for samtools depth, whose positions mostly follow each other. */
function areIntervals(rows: readonly RegExpExecArray[]): boolean {
  const steps = rows.slice(1).map((row, index) => Number(row[2]) - Number(rows[index][2]));
  const areEnds = rows.every(([, , start, end]) => Number(end) >= Number(start));
  // Single bases in no order also follow each other, and no depth keeps one above its position for long.
  const areBases =
    rows.length > ROWS_BEYOND_CHANCE && rows.every(([, , start, end]) => Number(end) === Number(start) + 1);
  return areBases || (areEnds && steps.filter((step) => step === 1).length < 0.75 * steps.length);
}

class RowPainter {
  readonly lengths = new Map<string, number>();
  private readonly chroms = new FieldCache((text) => text);
  private chrom: string | undefined;
  private lastEnd = 0;

  constructor(
    private readonly lines: LineReader,
    private readonly isBedGraph: boolean,
    /** The samples of the header, if there is one. */
    private readonly named: readonly string[] | undefined,
    private readonly painters: readonly RunPainter[],
  ) {}

  paintBlock(): void {
    const { lines, isBedGraph, painters } = this;
    const firstDepth = isBedGraph ? 3 : 2;
    while (lines.next()) {
      if (lines.isComment) {
        this.checkComment(lines.lineText());
        continue;
      }
      lines.expectFields(firstDepth + painters.length, isBedGraph ? 'a bedGraph' : 'this output of samtools depth');
      const chrom = this.chroms.get(lines, 0);
      if (chrom !== this.chrom) this.beginContig(chrom);
      const end = lines.position(firstDepth - 1);
      const start = isBedGraph ? lines.position(1) : end - 1;
      if (start < this.lastEnd || end <= start) this.failSpan(start, end);
      this.lastEnd = end;
      for (let sample = 0; sample < painters.length; sample++) {
        const depth = lines.number(firstDepth + sample);
        if (depth < 0) lines.failField(firstDepth + sample, 'a depth of 0 or more');
        painters[sample].append(start, end, depth);
      }
    }
  }

  endContig(): void {
    if (this.chrom !== undefined) this.lengths.set(this.chrom, this.lastEnd);
  }

  /** Outputs that were joined with cat each have a header. */
  private checkComment(text: string): void {
    if (!this.named || !text.startsWith(SAMTOOLS_HEADER) || samplesNamedIn(text).join() === this.named.join()) return;
    this.lines.fail('this header names other samples than the first, or in another order; give the files one by one');
  }

  private beginContig(chrom: string): void {
    this.endContig();
    if (this.lengths.has(chrom)) this.lines.fail(`${chrom} comes again; sort the rows with sort -k1,1 -k2,2n`);
    for (const painter of this.painters) painter.beginContig(chrom);
    this.chrom = chrom;
    this.lastEnd = 0;
  }

  private failSpan(start: number, end: number): never {
    if (start < 0) this.lines.fail('samtools depth has no position 0; for a bedGraph, give --format bedgraph');
    if (end <= start) this.lines.fail(`the row ends at ${end}, and not after its start at ${start}`);
    this.lines.fail('the row overlaps or comes before the one above; sort the rows, and give each base one depth');
  }
}
