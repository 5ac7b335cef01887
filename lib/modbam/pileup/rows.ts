import { BEDMETHYL_FIELDS } from '../../formats/bedmethyl.js';
import { type Motif, ON_PLUS, partnerShift } from '../../motif/reference-motif.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import type { BatchBuilder } from '../../table/builder.js';
import type { Span } from '../../table/region.js';
import { anyModificationOf, CANONICAL, codeName } from '../codes.js';
import { CARRIED, DELETED, FAILS, FIRST_STATE, NO_CALLS, type State, type Tally } from './tally.js';

export const ROW_WIDTH = BEDMETHYL_FIELDS.length;

export interface RowStyle {
  readonly motifs: readonly Motif[];
  readonly combineMods: boolean;
  readonly combineStrands: boolean;
}

/** A row that a site may have. */
interface Kind {
  readonly base: number;
  /** Of the code, or -1 for all the base's codes together. */
  readonly column: number;
  readonly canonicalColumn: number;
  /** For each motif. */
  readonly names: readonly number[];
}

/** Turns a tally into bedMethyl rows. */
export class RowMaker {
  private states: readonly State[] = [];
  private stateCount = 0;
  private kinds: Kind[] = [];
  /** The site in hand: a row for each kind, and its valid calls by base. */
  private rows = new Int32Array(0);
  private readonly valid = new Int32Array(4);

  constructor(
    private readonly tally: Tally,
    private readonly builder: BatchBuilder,
    private readonly style: RowStyle,
  ) {}

  /** The marks, of all chosen sites and of each motif's, start where the tally does. */
  addRows(chrom: string, { start, end }: Span, marks: Uint8Array, motifMarks: readonly Uint8Array[]): void {
    const { slotOf, start: origin } = this.tally;
    this.learnKinds();
    for (let offset = start - origin; offset < end - origin; offset++) {
      if (marks[offset] === 0) continue;
      if (this.style.combineStrands) {
        for (let motif = 0; motif < motifMarks.length; motif++) {
          if (motifMarks[motif][offset] & marks[offset] & ON_PLUS) this.addCombined(chrom, offset, motif);
        }
      } else {
        if (slotOf[2 * offset + PLUS] !== 0) this.addStrand(chrom, offset, PLUS, motifMarks);
        if (slotOf[2 * offset + MINUS] !== 0) this.addStrand(chrom, offset, MINUS, motifMarks);
      }
    }
  }

  private addStrand(chrom: string, offset: number, strand: number, motifMarks: readonly Uint8Array[]): void {
    const present = this.gather(this.tally.slotOf[2 * offset + strand], 0);
    for (let kind = 0; kind < this.kinds.length; kind++) {
      if ((present & (1 << kind)) === 0) continue;
      if (motifMarks.length === 0) this.emit(chrom, offset, strand, kind, 0);
      for (let motif = 0; motif < motifMarks.length; motif++) {
        if (motifMarks[motif][offset] & (1 << strand)) this.emit(chrom, offset, strand, kind, motif);
      }
    }
  }

  private addCombined(chrom: string, offset: number, motif: number): void {
    const { slotOf } = this.tally;
    const partner = offset + partnerShift(this.style.motifs[motif]);
    const present = this.gather(slotOf[2 * partner + MINUS], this.gather(slotOf[2 * offset + PLUS], 0));
    for (let kind = 0; kind < this.kinds.length; kind++)
      if (present & (1 << kind)) this.emit(chrom, offset, NO_STRAND, kind, motif);
  }

  /** Adds a slot's finished rows to those that are `present`, a bit for each kind, and returns all that now are. */
  private gather(slot: number, present: number): number {
    if (slot === 0) return present;
    const { valid, rows, kinds } = this;
    const { counts, width, states } = this.tally;
    const at = slot * width;
    let all = counts[at + NO_CALLS] + counts[at + NO_CALLS + 1] + counts[at + NO_CALLS + 2] + counts[at + NO_CALLS + 3];
    valid[0] = valid[1] = valid[2] = valid[3] = 0;
    for (let state = 0; state < states.length; state++) {
      valid[states[state].base] += counts[at + FIRST_STATE + state];
      all += counts[at + FIRST_STATE + state];
    }
    let found = present;
    for (let kind = 0, row = 0; kind < kinds.length; kind++, row += ROW_WIDTH) {
      const { base, column, canonicalColumn } = kinds[kind];
      if (valid[base] === 0 || (column >= 0 && (counts[at + CARRIED] & (1 << (column - FIRST_STATE))) === 0)) continue;
      const canonical = counts[at + canonicalColumn];
      const modified = column >= 0 ? counts[at + column] : valid[base] - canonical;
      const noCalls = counts[at + NO_CALLS + base];
      const kept = -((present >> kind) & 1);
      rows[row] = (rows[row] & kept) + modified;
      rows[row + 1] = (rows[row + 1] & kept) + valid[base];
      rows[row + 2] = (rows[row + 2] & kept) + canonical;
      rows[row + 3] = (rows[row + 3] & kept) + valid[base] - canonical - modified;
      rows[row + 4] = (rows[row + 4] & kept) + counts[at + DELETED];
      rows[row + 5] = (rows[row + 5] & kept) + counts[at + FAILS];
      rows[row + 6] = (rows[row + 6] & kept) + all - valid[base] - noCalls;
      rows[row + 7] = (rows[row + 7] & kept) + noCalls;
      found |= 1 << kind;
    }
    return found;
  }

  private emit(chrom: string, offset: number, strand: number, kind: number, motif: number): void {
    const { builder, rows } = this;
    const position = this.tally.start + offset;
    const at = builder.add(chrom, position, position + 1, this.kinds[kind].names[motif], strand);
    for (let field = 0; field < ROW_WIDTH; field++) builder.counts[at + field] = rows[kind * ROW_WIDTH + field];
  }

  private learnKinds(): void {
    const { states } = this.tally;
    if (states === this.states && states.length === this.stateCount) return;
    [this.states, this.stateCount] = [states, states.length];
    const { motifs, combineMods } = this.style;
    const labels = motifs.length > 1 ? motifs.map(({ sequence, offset }) => `,${sequence},${offset}`) : [''];
    this.kinds = states
      .filter(({ code }) => (code === CANONICAL) === combineMods)
      .sort((a, b) => a.code - b.code || a.base - b.base)
      .map(({ base, code }) => {
        const [canonicalColumn, column = -1] = this.tally.columnsOf(base, combineMods ? [] : [code]);
        const name = codeName(combineMods ? anyModificationOf(base) : code);
        return { base, column, canonicalColumn, names: labels.map((label) => this.builder.names.idOf(name + label)) };
      });
    this.rows = new Int32Array(this.kinds.length * ROW_WIDTH);
  }
}
