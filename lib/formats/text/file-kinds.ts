// The files that get given in place of one another, so that a message can name the mistake.
import { InputError } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';

const KINDS = [
  { start: /^BAM\p{Cc}/u, what: 'a BAM file', readers: 'modbam-pileup reads it' },
  { start: /^CRAM\p{Cc}/u, what: 'a CRAM file', readers: 'modbam-pileup reads it' },
  { start: /^@(HD\tVN|SQ\tSN):/, what: 'a SAM file', readers: 'modbam-pileup reads it' },
  { start: /^##fileformat=VCF/, what: 'a VCF', readers: 'vcf-diversity reads it' },
  { start: /^>\S.*\r?\n[ACGTN]+\r?\n/i, what: 'a FASTA', readers: 'motif-bed lists its sites' },
  { start: /^(##gff-version|#gtf-version)/, what: 'a GFF3 or GTF', readers: 'gff-genes makes a BED of it' },
  { start: /^PK[^\P{Cc}\s]{2}/u, what: 'a zip archive or a workbook', readers: 'zarr-slice reads a store' },
  { start: /^PAR[1E]\p{Cc}/u, what: 'a Parquet file', readers: 'save it as Arrow or as tab-separated text' },
  { start: /^FEA1\0/, what: 'a Feather file of version 1', readers: 'save it as version 2, which is Arrow' },
  { start: /^\x89HDF\r\n/, what: 'an HDF5 or netCDF file', readers: 'save it as Zarr or as tab-separated text' },
  { start: /^&\xfc\x8f\x88/, what: 'a bigWig', readers: 'give the file that it was made from' },
];

/** `expected` completes "where … are expected". */
export function refuseOtherKinds({ head, name: file }: Input, expected: string): void {
  const text = head.toString('latin1', 0, 1024);
  const kind = KINDS.find(({ start }) => start.test(text));
  if (kind) throw new InputError(`is ${kind.what}, where ${expected} are expected; ${kind.readers}`, { file });
}
