// A first pass over a VCF that states no contig lengths, since a table declares them above its rows.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Chunks } from '../../io/chunks.js';
import { openInput } from '../../io/read/input.js';
import { fileSize } from '../../io/read/raw-input.js';
import { Spool } from '../../io/spool.js';
import { LineReader } from '../text/line-reader.js';
import { readVcfHeader, type Vcf } from './header.js';
import { RecordCursor } from './record.js';

/** Where the records of each contig end, in the file's order; and the VCF, again at its first record. */
export async function findContigEnds(vcf: Vcf): Promise<{ ends: Map<string, number>; vcf: Vcf }> {
  const { input, lines, samples } = vcf;
  // Stdin cannot be opened again, even when it is a file.
  const spool = fileSize(input.path) === undefined || input.path.startsWith('/dev/') ? new Spool() : undefined;
  const headerLines = lines.line;
  const record = new RecordCursor(lines, samples.length);
  const ends = new Map<string, number>();
  while (await lines.fill()) {
    spool?.append(lines.bytes.subarray(lines.nextStart));
    while (record.next()) ends.set(record.chrom, Math.max(ends.get(record.chrom) ?? 0, record.start + 1, record.end()));
  }
  if (!spool) return { ends, vcf: await readVcfHeader(await openInput(input.path), 'vcf-diversity') };
  const again = new LineReader(drained(spool), input.name);
  again.line = headerLines;
  return { ends, vcf: { ...vcf, lines: again } };
}

async function* drained(spool: Spool): Chunks {
  try {
    // Waiting lets signals and finished writes be seen between chunks.
    for (const chunk of spool.chunks()) yield await nextTurn(chunk);
  } finally {
    spool.close();
  }
}
