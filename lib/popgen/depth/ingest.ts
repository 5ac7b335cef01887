// Prepares one input of depth-merge, so that its contigs can be read in any order. This may run in a worker.
import { isD4 } from '../../formats/d4/container.js';
import { type ColumnFormat, spoolDepthColumns } from '../../formats/depth/columns.js';
import { spoolGvcf } from '../../formats/depth/gvcf.js';
import type { SpooledDepths } from '../../formats/depth/spooled-runs.js';
import { isVcfOrBcf } from '../../formats/vcf/header.js';
import type { EmptyRule } from '../../io/read/empty-input.js';
import { closeInput, type Compression, openInput } from '../../io/read/input.js';
import { fileSize } from '../../io/read/raw-input.js';
import { RecordingReporter, type Report } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';

export interface DepthParsing extends EmptyRule {
  readonly minGq: number;
  readonly format?: ColumnFormat;
}

/** Where an input's depths are to be read from. */
export type Ingested =
  | { readonly kind: 'd4 in place'; readonly compression: Compression }
  | { readonly kind: 'd4 in spool'; readonly offset: number; readonly size: number }
  | { readonly kind: 'runs'; readonly depths: SpooledDepths; readonly reports: readonly Report[] };

/** Recognises an input, and copies to the spool what cannot be read where it lies. */
export async function ingestDepths(
  path: string,
  { minGq, format, forbidEmpty }: DepthParsing,
  spool: Spool,
): Promise<Ingested> {
  const input = await openInput(path);
  if (!isD4(input.head)) {
    const report = new RecordingReporter();
    const depths = isVcfOrBcf(input.head)
      ? await spoolGvcf(input, { minGq, forbidEmpty }, spool, report)
      : await spoolDepthColumns(input, format, spool, report, { forbidEmpty });
    return { kind: 'runs', depths, reports: report.reports };
  }
  if (fileSize(path) !== undefined && input.compression !== 'gzip') {
    await closeInput(input);
    return { kind: 'd4 in place', compression: input.compression };
  }
  const offset = spool.size;
  for await (const chunk of input.chunks) spool.append(chunk);
  return { kind: 'd4 in spool', offset, size: spool.size - offset };
}
