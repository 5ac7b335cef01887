// The main thread's share of modbam-entropy: it pools the files' reads, has their windows scored, and writes the rows.
import type { BamRecord } from '../../formats/bam/record.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { InputError } from '../../io/errors.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import type { Reads } from '../reads/reads.js';
import type { RecordBatches } from '../reads/record-batches.js';
import { comparePlaces, cutSegments } from '../reads/segments.js';
import { CONTIG, ENTROPY, type EntropySettings, HIGH, LOW, READS, STRAND, WINDOW_WIDTH } from './job.js';

export const WINDOW_HEADER = 'chrom\tstart\tend\tentropy\tstrand\tnum_reads\n';

/** Arrays that hold `WINDOW_WIDTH` numbers for each window, in order of position. */
export type WindowRows = AsyncIterable<Float64Array> | Iterable<Float64Array>;

export async function* scoreWindows(all: readonly Reads[], settings: EntropySettings): AsyncGenerator<Float64Array> {
  const { pool, report } = all[0].options;
  const [{ contigs }, { include }] = [all[0].header, settings.sites];
  const other = all.find(({ header }) => header.contigs.join('\t') !== contigs.join('\t'));
  if (other)
    throw new InputError(`does not list the contigs of ${all[0].name} in their order, so the two cannot be pooled`, {
      file: other.name,
    });
  const records = all.map((reads) => reads.records()).reduce(mergeSorted);
  let isEmpty = true;
  for await (const rows of pool.job(
    'entropyJob',
    settings,
  )(cutSegments(records, { contigs, margin: 1, include, report }))) {
    isEmpty &&= rows.length === 0;
    yield rows;
  }
  if (isEmpty) report.warn('no window has enough calls at all of its sites; see --min-coverage and --window-size');
}

async function* mergeSorted(first: RecordBatches, second: RecordBatches): RecordBatches {
  const sides = [first, second].map((batches) => ({
    batches: batches[Symbol.asyncIterator](),
    records: [] as readonly BamRecord[],
    at: 0,
    isDone: false,
  }));
  for (;;) {
    for (const side of sides) {
      while (!side.isDone && side.at === side.records.length) {
        const next = await side.batches.next();
        Object.assign(side, next.done ? { isDone: true } : { records: next.value, at: 0 });
      }
    }
    const open = sides.filter(({ isDone }) => !isDone);
    if (open.length === 0) return;
    const merged: BamRecord[] = [];
    while (open.every(({ records, at }) => at < records.length)) {
      const side = open.reduce((a, b) => (comparePlaces(b.records[b.at], a.records[a.at]) < 0 ? b : a));
      merged.push(side.records[side.at++]);
    }
    yield merged;
  }
}

export function writeWindows(
  out: TextBuffer,
  rows: Float64Array,
  contigs: readonly string[],
  dropZeros: boolean,
): Buffer {
  for (let at = 0; at < rows.length; at += WINDOW_WIDTH) {
    if (dropZeros && rows[at + ENTROPY] === 0) continue;
    out
      .text(contigs[rows[at + CONTIG]])
      .tab()
      .number(rows[at + LOW])
      .tab()
      .number(rows[at + HIGH] + 1)
      .tab();
    out
      .f32(rows[at + ENTROPY])
      .tab()
      .text(STRAND_SYMBOLS[rows[at + STRAND]])
      .tab()
      .number(rows[at + READS])
      .newline();
  }
  return out.take();
}

export async function* formatWindows(
  windows: WindowRows,
  contigs: readonly string[],
  style: { header: boolean; dropZeros: boolean },
): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer();
  if (style.header) yield Buffer.from(WINDOW_HEADER);
  for await (const rows of windows) yield writeWindows(out, rows, contigs, style.dropZeros);
}
