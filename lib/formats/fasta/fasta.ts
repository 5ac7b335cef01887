import { InputError, listSome, quote } from '../../io/errors.js';
import { closeInput, openInput } from '../../io/read/input.js';
import { openBgzfFile, openPlainFile, type RandomAccess } from '../../io/read/random-access.js';
import { fileSize } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import { NEWLINE } from '../text/bytes.js';
import type { FaiIndex, FaiEntry } from './fai-index.js';
import { byteOffset, fitsFile, readFai } from './fai.js';
import { GREATER_THAN, unwrapFasta, withoutBlanks } from './unwrap.js';

/** A reference genome, read a stretch at a time. */
export class Fasta {
  constructor(
    readonly file: string,
    readonly index: FaiIndex,
    readonly bytes: RandomAccess,
  ) {}

  /** A contig that is absent is an error. */
  lengthOf(chrom: string): number {
    return this.entry(chrom).length;
  }

  /** The bases as written, in either case. The span is cut to the contig's end. */
  read(chrom: string, start: number, end: number): Buffer {
    const entry = this.entry(chrom);
    const last = Math.min(end, entry.length) - 1;
    if (last < start) return Buffer.alloc(0);
    const from = byteOffset(entry, start);
    const lines = Buffer.allocUnsafe(byteOffset(entry, last) + 1 - from);
    this.bytes.read(lines, from);
    const bases = entry.lineWidth === entry.lineBases ? lines : joinLines(lines, entry, start);
    if (bases.length !== last + 1 - start || bases.includes(GREATER_THAN)) {
      throw new InputError('does not match its .fai; remove that or make it again', { file: this.file });
    }
    return bases;
  }

  close(): void {
    this.bytes.close();
  }

  private entry(chrom: string): FaiEntry {
    const entry = this.index.get(chrom);
    if (entry) return entry;
    const problem = `has no contig ${quote(chrom)}, only ${listSome(this.index.keys(), 4)}`;
    throw new InputError(`${problem}; give the reference that the reads were aligned to`, { file: this.file });
  }
}

/** Closes the gaps in place. The result is too short if lines do not end where the index says. */
function joinLines(lines: Buffer, { lineBases, lineWidth }: FaiEntry, start: number): Buffer {
  let length = Math.min(lines.length, lineBases - (start % lineBases));
  for (let from = length + lineWidth - lineBases; from < lines.length; from += lineWidth) {
    if (lines[from - 1] !== NEWLINE) return lines.subarray(0, 0);
    lines.copyWithin(length, from, from + lineBases);
    length += Math.min(lineBases, lines.length - from);
  }
  const bases = lines.subarray(0, length);
  return bases.includes(NEWLINE) ? withoutBlanks(bases) : bases;
}

/** Opens a plain or bgzipped FASTA in place if it has a `.fai`. Any other is first copied to a spool. */
export async function openFasta(path: string, report: Reporter): Promise<Fasta> {
  const input = await openInput(path);
  const faiPath = `${path}.fai`;
  if (input.compression !== 'gzip' && fileSize(path) !== undefined && fileSize(faiPath) !== undefined) {
    const index = await readFai(faiPath, report);
    const bytes = input.compression === 'bgzf' ? openBgzfFile(path) : openPlainFile(path);
    if (fitsFile(index, bytes)) {
      await closeInput(input);
      return new Fasta(path, index, bytes);
    }
    bytes.close();
    report.warn(`${faiPath}: does not match its FASTA, so it is ignored; make it again`);
  }
  report.info(`${input.name}: reading it whole, for want of a .fai`);
  const spool = new Spool();
  return new Fasta(input.name, await unwrapFasta(input, spool), spool);
}
