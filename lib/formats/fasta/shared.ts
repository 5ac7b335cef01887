import { BGZF_HEADER_SIZE, isBgzf } from '../../io/bgzf.js';
import { openBgzfFile, openPlainFile } from '../../io/random-access.js';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import type { FaiIndex } from './fai.js';
import { Fasta } from './fasta.js';

/** A reference on its way to another thread. */
export interface SharedFasta {
  readonly file: string;
  readonly index: FaiIndex;
  readonly spool?: SpoolHandle;
}

export function shareFasta({ file, index, bytes }: Fasta): SharedFasta {
  return { file, index, spool: bytes instanceof Spool ? bytes.handle() : undefined };
}

export function adoptFasta({ file, index, spool }: SharedFasta): Fasta {
  if (spool) return new Fasta(file, index, Spool.adopt(spool));
  const plain = openPlainFile(file);
  const head = Buffer.alloc(Math.min(BGZF_HEADER_SIZE, plain.size));
  plain.read(head, 0);
  if (!isBgzf(head)) return new Fasta(file, index, plain);
  plain.close();
  return new Fasta(file, index, openBgzfFile(file));
}
