import type { Fasta } from '../formats/fasta/fasta.js';
import { TextBuffer } from '../formats/text/text-buffer.js';
import { type Motif, ON_MINUS, ON_PLUS, referenceSites } from './reference-motif.js';

const STRETCH = 1 << 16;

/**
 * Writes a BED6 row for each site of the motif, in the reference's order. At one position the plus strand comes first.
 */
export function* motifBed(reference: Fasta, motif: Motif, mask: boolean): Generator<Uint8Array> {
  const out = new TextBuffer();
  const write = (chrom: string, position: number, ending: string): void => {
    out.text(chrom).tab().number(position).tab().number(position + 1).text(ending); // prettier-ignore
  };
  for (const [chrom, { length }] of reference.index) {
    for (let start = 0; start < length; start += STRETCH) {
      const marks = referenceSites(reference, { chrom, start, end: start + STRETCH }, motif, mask);
      for (let at = 0; at < marks.length; at++) {
        if (marks[at] & ON_PLUS) write(chrom, start + at, '\t.\t.\t+\n');
        if (marks[at] & ON_MINUS) write(chrom, start + at, '\t.\t.\t-\n');
      }
      if (out.isFull) yield out.take();
    }
  }
  yield out.take();
}
