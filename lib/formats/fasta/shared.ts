// Hands an open FASTA to worker threads, so that it is indexed or unwrapped only once.
import { BGZF_HEADER_SIZE, isBgzf } from '../../io/bgzf.js';
import { openBgzfFile, openPlainFile, type RandomAccess } from '../../io/read/random-access.js';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import { FaiIndex, type PackedIndex } from './fai-index.js';
import { Fasta } from './fasta.js';

/** A reference on its way to another thread. */
export interface SharedFasta {
  readonly file: string;
  readonly index: PackedIndex;
  readonly spool?: SpoolHandle;
}

export function shareFasta({ file, index, bytes }: Fasta): SharedFasta {
  return { file, index: index.packed, spool: bytes instanceof Spool ? bytes.handle() : undefined };
}

export function adoptFasta({ file, index: packed, spool }: SharedFasta): Fasta {
  const index = new FaiIndex(packed);
  if (spool) return new Fasta(file, index, readingAhead(Spool.adopt(spool)));
  const plain = openPlainFile(file);
  const head = Buffer.alloc(Math.min(BGZF_HEADER_SIZE, plain.size));
  plain.read(head, 0);
  if (!isBgzf(head)) return new Fasta(file, index, readingAhead(plain));
  plain.close();
  return new Fasta(file, index, openBgzfFile(file));
}

/** Spares a system call for each of many short contigs. */
function readingAhead(bytes: RandomAccess): RandomAccess {
  const ahead = Buffer.allocUnsafe(1 << 14);
  let [start, end] = [0, 0];
  return {
    size: bytes.size,
    read(target, offset) {
      if (target.length > ahead.length || offset + target.length > bytes.size) {
        bytes.read(target, offset);
        return;
      }
      if (offset < start || offset + target.length > end) {
        [start, end] = [offset, Math.min(bytes.size, offset + ahead.length)];
        bytes.read(ahead.subarray(0, end - start), start);
      }
      ahead.copy(target, 0, offset - start, offset - start + target.length);
    },
    close() {
      bytes.close();
    },
  };
}
