import type { Fasta } from '../formats/fasta/fasta.js';
import { ReferenceWindow } from '../formats/fasta/reference-window.js';
import { InputError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, type Batches, MINUS, NO_STRAND, PLUS } from '../table/batch.js';
import { primaryBase } from '../table/codes.js';
import { addEqualRows } from '../table/equal-rows.js';
import { metaValue, type Table, withMeta } from '../table/header.js';
import { codeOf } from '../table/names.js';
import { moveRows } from '../table/order.js';

const C = 0x43;
const G = 0x47;
const NOT_A_CPG = -1;

/** The position of the C of the CpG that a cytosine belongs to, or `NOT_A_CPG`. */
type Pairing = (chrom: string, position: number, strand: number) => number;

/** Adds the two cytosines of each CpG into one row without strand, at the C of the plus strand. */
export function combineStrands(table: Table, reference: Fasta | undefined, report: Reporter): Table {
  const { header } = table;
  if (metaValue(header, 'strands') === 'merged') {
    report.info('the strands are merged already');
    return table;
  }
  if (header.rows !== 'sites') throw new InputError('--strands needs single sites; put site-combine before bed-window');
  const context = metaValue(header, 'context') ?? 'CG';
  if (context !== 'CG') throw new InputError(`--strands pairs the cytosines of a CpG, and this table is ${context}`);

  let offCytosine = 0;
  let unpaired = 0;
  const pairing = reference ? pairByReference(reference, () => offCytosine++) : pairByStrand();

  function moveToCpG(batch: Batch): Batch {
    const { chrom } = batch;
    const [start, end, strand] = [batch.start.slice(), batch.end.slice(), batch.strand.slice()];
    const isCytosine = batch.names.map((name) => (primaryBase(codeOf(name)) ?? 'C') === 'C');
    for (let row = 0; row < batch.length; row++) {
      if (batch.sites[row] !== 1)
        throw new InputError(`--strands needs single sites, and ${chrom}:${start[row]}-${end[row]} is a run`);
      const position = isCytosine[batch.name[row]] ? pairing(chrom, start[row], strand[row]) : NOT_A_CPG;
      if (position === NOT_A_CPG) {
        unpaired++;
      } else {
        start[row] = position;
        end[row] = position + 1;
        strand[row] = NO_STRAND;
      }
    }
    return { ...batch, start, end, strand };
  }

  async function* batches(): Batches {
    for await (const batch of moveRows(table.batches, 1, moveToCpG)) yield addEqualRows(batch);
    if (unpaired > 0) report.note(`${unpaired} rows are not in a CpG, and stay as they were`);
    if (offCytosine > 0)
      report.warn(`${offCytosine} rows are not on a cytosine of the reference; check --ref and the input's format`);
  }
  return { header: withMeta(header, 'strands', 'merged'), batches: batches() };
}

function pairByReference(reference: Fasta, countOffCytosine: () => void): Pairing {
  const window = new ReferenceWindow(reference);
  return (chrom, position, strand) => {
    const base = window.baseAt(chrom, position);
    if (base === 0) {
      const problem = `${chrom} has ${reference.lengthOf(chrom)} bases, and the input has a site at ${position}`;
      throw new InputError(`${problem}; give the reference that the reads were aligned to`, { file: reference.file });
    }
    if (base === C && strand !== MINUS) return window.baseAt(chrom, position + 1) === G ? position : NOT_A_CPG;
    if (base === G && strand !== PLUS) return window.baseAt(chrom, position - 1) === C ? position - 1 : NOT_A_CPG;
    countOffCytosine();
    return NOT_A_CPG;
  };
}

/** Trusts that every site is a CpG, until the rows show otherwise. */
function pairByStrand(): Pairing {
  let lastChrom = '';
  let lastCpG = -2;
  return (chrom, position, strand) => {
    if (strand === NO_STRAND) {
      throw new InputError(`the row at ${chrom}:${position} has no strand, so its partner is unknown; give --ref`);
    }
    const cpg = strand === PLUS ? position : position - 1;
    // A base cannot be both the G of one CpG and the C of another.
    if (cpg < 0 || (chrom === lastChrom && Math.abs(cpg - lastCpG) === 1)) {
      throw new InputError(
        `the sites at ${chrom}:${position} are not all CpGs; give --ref, or pileup-merge --context CG`,
      );
    }
    lastChrom = chrom;
    lastCpG = cpg;
    return cpg;
  };
}
