// The files that get given in place of one another, so that a message can name the mistake.
import { InputError } from '../io/errors.js';
import type { Input } from '../io/input.js';

const KINDS = [
  { start: /^BAM\p{Cc}/u, what: 'a BAM file', readers: 'modbam-pileup reads it' },
  { start: /^CRAM\p{Cc}/u, what: 'a CRAM file', readers: 'modbam-pileup reads it' },
  { start: /^@(HD\tVN|SQ\tSN):/, what: 'a SAM file', readers: 'modbam-pileup reads it' },
  { start: /^##fileformat=VCF/, what: 'a VCF', readers: 'vcf-diversity reads it' },
  { start: /^>\S.*\r?\n[ACGTN]+\r?\n/i, what: 'a FASTA', readers: 'motif-bed lists its sites' },
  { start: /^(##gff-version|#gtf-version)/, what: 'a GFF3 or GTF', readers: 'gff-genes makes a BED of it' },
  { start: /^PK[^\P{Cc}\s]{2}/u, what: 'a zip archive or a workbook', readers: 'zarr-slice reads a store' },
];

/** `expected` completes "where … are expected". */
export function refuseOtherKinds({ head, name: file }: Input, expected: string): void {
  const text = head.toString('latin1', 0, 1024);
  const kind = KINDS.find(({ start }) => start.test(text));
  if (kind) throw new InputError(`is ${kind.what}, where ${expected} are expected; ${kind.readers}`, { file });
}
