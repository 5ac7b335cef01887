// The sequence context of each cytosine, for a cytosine report.
import type { Fasta } from '../../formats/fasta/fasta.js';
import { ReferenceWindow } from '../../formats/fasta/reference-window.js';
import { contextOf } from '../../formats/site-formats/context.js';
import { InputError, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Batch, type Batches, filterRows, MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { type Header, metaValue, textColumns } from '../../table/header.js';

/** The text column, and the array of a store, that has the three bases from each cytosine on. */
export const TRINUCLEOTIDE = 'trinucleotide';

const BASES = 'ACGTN';
const [C, G, N] = [1, 2, 4];
const BASE_IDS = new Uint8Array(256).fill(N);
for (let id = 0; id < N; id++) BASE_IDS[BASES.charCodeAt(id)] = id;
const FROM_C = Array.from({ length: 25 }, (_, index) => `C${BASES[Math.floor(index / 5)]}${BASES[index % 5]}`);

/** Gives each row's three bases, or nothing if it is not at a cytosine, and may set its strand. */
type Lookup = (batch: Batch, strand: Uint8Array) => readonly string[];

/** Gives each row a strand, and as its text its context, dinucleotide and trinucleotide. A merged CpG is on the plus strand. */
export function withContexts(header: Header, batches: Batches, fasta: Fasta | undefined, report: Reporter): Batches {
  const lookUp = fasta ? inReference(new ReferenceWindow(fasta)) : inTable(header);
  async function* described(): Batches {
    let [seen, kept] = [0, 0];
    for await (const batch of batches) {
      const strand = batch.strand.slice();
      const bases = lookUp(batch, strand);
      const contexts = bases.map((three) => (three[1] === 'G' ? 'CG' : three[2] === 'G' ? 'CHG' : 'CHH'));
      const texts = [contexts, bases.map((three) => three.slice(0, 2)), bases];
      const atCytosines = filterRows({ ...batch, strand, texts }, (row) => bases[row] !== '');
      seen += batch.length;
      kept += atCytosines?.length ?? 0;
      if (atCytosines) yield atCytosines;
    }
    if (fasta && kept < 0.75 * seen) {
      throw new InputError(
        `has no cytosine at ${seen - kept} of ${seen} sites; give the reference that the reads were aligned to`,
        fasta,
      );
    }
    if (kept < seen) report.skip('sites that are not at a cytosine of the reference', seen - kept);
  }
  return described();
}

function inReference(reference: ReferenceWindow): Lookup {
  return ({ chrom, start }, strand) => {
    const baseAt = (position: number): number => BASE_IDS[reference.baseAt(chrom, position)];
    const complementAt = (position: number): number => (baseAt(position) === N ? N : 3 - baseAt(position));
    return Array.from(start, (position, row) => {
      const base = baseAt(position);
      if (strand[row] === NO_STRAND) strand[row] = base === G ? MINUS : PLUS;
      if (base !== (strand[row] === PLUS ? C : G)) return '';
      return FROM_C[
        strand[row] === PLUS
          ? 5 * baseAt(position + 1) + baseAt(position + 2)
          : 5 * complementAt(position - 1) + complementAt(position - 2)
      ];
    });
  };
}

function inTable(header: Header): Lookup {
  const column = textColumns(header).indexOf(TRINUCLEOTIDE);
  const context = contextOf(metaValue(header, 'context') ?? '');
  if (column < 0 && !context) throw new UsageError('the input does not say what context its sites are in; give --ref');
  const isMerged = metaValue(header, 'strands') === 'merged';
  return (batch, strand) => {
    for (let row = strand.indexOf(NO_STRAND); row >= 0; row = strand.indexOf(NO_STRAND, row)) {
      if (!isMerged) throw new UsageError('the input does not say what strand its sites are on; give --ref');
      strand[row] = PLUS;
    }
    return column >= 0
      ? batch.texts[column].map((three) => three.toUpperCase())
      : Array<string>(batch.length).fill(context === 'CG' ? 'CGN' : (context ?? ''));
  };
}
