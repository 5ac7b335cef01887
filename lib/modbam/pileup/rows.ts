// Turns a tally into batches of bedMethyl rows, in plain code.
import { BEDMETHYL_FIELDS } from '../../formats/site-exports/bedmethyl.js';
import { CARRIED, DELETED, FAILS, FIRST_STATE, NO_CALLS } from '../../kernel/pileup/constants.js';
import { type Motif, ON_PLUS, partnerShift } from '../../motif/reference-motif.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import type { BatchBuilder } from '../../table/builder.js';
import type { Span } from '../../table/region.js';
import { anyModificationOf, BASES, CANONICAL, codeName } from '../calls/codes.js';
import type { NamedRows } from './named.js';
import type { SiteTally, State } from './tally.js';

export const ROW_WIDTH = BEDMETHYL_FIELDS.length;

export interface RowStyle {
  readonly named?: NamedRows;
  readonly motifs: readonly Motif[];
  readonly combineMods: boolean;
  readonly combineStrands: boolean;
}

/** A kind of row that a site may have: one code on one base, or all of a base's codes together. */
export interface Kind {
  readonly base: number;
  /** The tally's column for the code, or -1 for all of the base's codes together. */
  readonly column: number;
  readonly canonicalColumn: number;
  readonly name: string;
  /** For each motif, whether its sites get this kind of row. */
  readonly atMotif: readonly boolean[];
}

/** Lists the kinds of row, in the order in which they are written. */
export function kindsOf(tally: SiteTally, { combineMods, motifs, named }: RowStyle): Kind[] {
  const isNamed = ({ base, code }: State): boolean =>
    named?.modifications.some((each) => each.base === base && (combineMods || each.code === code)) ?? true;
  return tally.states
    .filter((state) => (state.code === CANONICAL) === combineMods && isNamed(state))
    .sort((a, b) => a.code - b.code || a.base - b.base)
    .map(({ base, code }) => {
      const [canonicalColumn, column = -1] = tally.columnsOf(base, combineMods ? [] : [code]);
      const atMotif = motifs.map(({ sequence, offset }) => !named || sequence[offset] === BASES[base]);
      return { base, column, canonicalColumn, name: codeName(combineMods ? anyModificationOf(base) : code), atMotif };
    });
}

export class RowMaker {
  private states: readonly State[] = [];
  private kinds: Kind[] = [];
  /** The ids of the rows' names, by kind and then by motif. */
  private names: number[][] = [];
  /** The current site's counts: a row for each kind, and its valid calls by base. */
  private rows = new Int32Array(0);
  private readonly valid = new Int32Array(4);

  constructor(
    private readonly tally: SiteTally,
    private readonly builder: BatchBuilder,
    private readonly style: RowStyle,
  ) {}

  /** Adds the rows of a span. Each motif's marks must start at the position where the tally starts. */
  addRows(chrom: string, { start, end }: Span, motifMarks: readonly Uint8Array[]): void {
    const { tally } = this;
    const { sites } = tally;
    const limit = end - tally.start;
    let [plus, minus] = [PLUS, MINUS].map((strand) => tally.slotFrom(start - tally.start, strand));
    this.learnKinds();
    if (this.style.combineStrands) for (; sites[plus] < limit; plus++) this.addCombined(chrom, plus, motifMarks);
    else
      while (sites[plus] < limit || sites[minus] < limit) {
        if (sites[plus] <= sites[minus]) this.addStrand(chrom, plus++, PLUS, motifMarks);
        else this.addStrand(chrom, minus++, MINUS, motifMarks);
      }
  }

  private addStrand(chrom: string, slot: number, strand: number, motifMarks: readonly Uint8Array[]): void {
    if (!this.tally.hasPasses(slot)) return;
    const offset = this.tally.sites[slot];
    const present = this.gather(slot, 0);
    for (let kind = 0; kind < this.kinds.length; kind++) {
      if ((present & (1 << kind)) === 0) continue;
      if (motifMarks.length === 0) this.emit(chrom, offset, strand, kind, 0);
      for (let motif = 0; motif < motifMarks.length; motif++) {
        if (motifMarks[motif][offset] & (1 << strand)) this.emit(chrom, offset, strand, kind, motif);
      }
    }
  }

  private addCombined(chrom: string, slot: number, motifMarks: readonly Uint8Array[]): void {
    const { tally } = this;
    const offset = tally.sites[slot];
    for (let motif = 0; motif < motifMarks.length; motif++) {
      if ((motifMarks[motif][offset] & ON_PLUS) === 0) continue;
      const partner = offset + partnerShift(this.style.motifs[motif]);
      const partnerSlot = tally.slotFrom(partner, MINUS);
      let present = this.gather(slot, 0);
      if (tally.sites[partnerSlot] === partner) present = this.gather(partnerSlot, present);
      for (let kind = 0; kind < this.kinds.length; kind++)
        if (present & (1 << kind)) this.emit(chrom, offset, NO_STRAND, kind, motif);
    }
  }

  /**
   * Adds a slot's counts to `rows`. `present` has a bit for each kind whose row holds counts already, and the result is
   * its new value.
   */
  private gather(slot: number, present: number): number {
    const { valid, rows, kinds } = this;
    const { counts, slotCount, states } = this.tally;
    const carried = counts[CARRIED * slotCount + slot];
    let all = 0;
    for (let base = 0; base < valid.length; base++) {
      valid[base] = 0;
      all += counts[(NO_CALLS + base) * slotCount + slot];
    }
    for (let state = 0; state < states.length; state++) {
      const count = counts[(FIRST_STATE + state) * slotCount + slot];
      valid[states[state].base] += count;
      all += count;
    }
    let found = present;
    for (let kind = 0, row = 0; kind < kinds.length; kind++, row += ROW_WIDTH) {
      const { base, column, canonicalColumn } = kinds[kind];
      if (valid[base] === 0 || (column >= 0 && (carried & (1 << (column - FIRST_STATE))) === 0)) continue;
      const canonical = counts[canonicalColumn * slotCount + slot];
      const modified = column >= 0 ? counts[column * slotCount + slot] : valid[base] - canonical;
      const noCalls = counts[(NO_CALLS + base) * slotCount + slot];
      const kept = -((present >> kind) & 1);
      rows[row] = (rows[row] & kept) + modified;
      rows[row + 1] = (rows[row + 1] & kept) + valid[base];
      rows[row + 2] = (rows[row + 2] & kept) + canonical;
      rows[row + 3] = (rows[row + 3] & kept) + valid[base] - canonical - modified;
      rows[row + 4] = (rows[row + 4] & kept) + counts[DELETED * slotCount + slot];
      rows[row + 5] = (rows[row + 5] & kept) + counts[FAILS * slotCount + slot];
      rows[row + 6] = (rows[row + 6] & kept) + all - valid[base] - noCalls;
      rows[row + 7] = (rows[row + 7] & kept) + noCalls;
      found |= 1 << kind;
    }
    return found;
  }

  private emit(chrom: string, offset: number, strand: number, kind: number, motif: number): void {
    const { builder, rows } = this;
    if (this.style.named && !this.kinds[kind].atMotif[motif]) return;
    const position = this.tally.start + offset;
    const at = builder.add(chrom, position, position + 1, this.names[kind][motif], strand);
    for (let field = 0; field < ROW_WIDTH; field++) builder.counts[at + field] = rows[kind * ROW_WIDTH + field];
  }

  private learnKinds(): void {
    if (this.states === this.tally.states) return;
    this.states = this.tally.states;
    const { motifs, named } = this.style;
    const areLabelled = named?.areLabelled ?? motifs.length > 1;
    const labels =
      motifs.length > 0 ? motifs.map(({ sequence, offset }) => (areLabelled ? `,${sequence},${offset}` : '')) : [''];
    this.kinds = kindsOf(this.tally, this.style);
    this.names = this.kinds.map(({ name }) => labels.map((label) => this.builder.names.idOf(name + label)));
    this.rows = new Int32Array(this.kinds.length * ROW_WIDTH);
  }
}
