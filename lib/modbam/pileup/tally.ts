import type { Locus } from '../../formats/alignments.js';
import { InputError } from '../../io/errors.js';
import { withRoom } from '../arrays.js';
import { CANONICAL, type Code } from '../codes.js';

// The columns of a site's counts. One for each `State` follows them.
export const DELETED = 0;
export const FAILS = 1;
/** Four for the bases, and one for any other letter, which is never reported. */
export const NO_CALLS = 2;
/** A bit for each state that some read over the site has anywhere along it. */
export const CARRIED = 7;
export const FIRST_STATE = 8;
const MOST_STATES = 32;

export interface State {
  readonly base: number;
  readonly code: Code;
}

/** The sites of one strand that have counts, ascending, and then a position beyond any read. */
export interface SiteList {
  count: number;
  positions: Int32Array;
  slots: Int32Array;
}

/** Counts for the sites of a locus. A site gets a row, its slot, only once it has a call, as most never do. */
export class Tally {
  states: State[] = [];
  width = FIRST_STATE;
  counts = new Int32Array(0);
  /** At twice the offset in the locus, plus the strand. 0 for a site with no slot. */
  slotOf = new Int32Array(0);
  slotCount = 1;
  start = 0;
  span = 0;
  readonly sites: SiteList[] = [0, 1].map(() => ({ count: 0, positions: new Int32Array(0), slots: new Int32Array(0) }));

  reset({ start, end }: Locus): void {
    this.counts.fill(0, 0, this.slotCount * this.width);
    this.slotOf = withRoom(this.slotOf.fill(0, 0, 2 * this.span), 2 * (end - start));
    this.slotCount = 1;
    this.start = start;
    this.span = end - start;
    if (this.states.length > MOST_STATES / 2) [this.states, this.width] = [[], FIRST_STATE];
  }

  /** The column for canonical, then those for the codes. New ones may move `counts`. */
  columnsOf(base: number, codes: readonly Code[]): number[] {
    return [CANONICAL, ...codes].map((code) => {
      const known = this.states.findIndex((state) => state.base === base && state.code === code);
      return FIRST_STATE + (known >= 0 ? known : this.addState({ base, code }));
    });
  }

  /** Makes room for so many more slots. */
  reserve(count: number): void {
    const larger = withRoom(this.counts, Math.min(this.slotCount + count, 2 * this.span + 1) * this.width);
    if (larger !== this.counts) larger.set(this.counts);
    this.counts = larger;
  }

  /** Brings `sites` up to date. */
  listSites(): void {
    for (let strand = 0; strand < 2; strand++) {
      const { slotOf, start, span } = this;
      const list = this.sites[strand];
      const positions = (list.positions = withRoom(list.positions, this.slotCount));
      const slots = (list.slots = withRoom(list.slots, this.slotCount));
      let count = 0;
      for (let offset = 0; offset < span; offset++) {
        if (slotOf[2 * offset + strand] === 0) continue;
        positions[count] = start + offset;
        slots[count++] = slotOf[2 * offset + strand];
      }
      positions[count] = 2 ** 31 - 1;
      list.count = count;
    }
  }

  private addState(state: State): number {
    if (this.states.length === MOST_STATES) {
      throw new InputError(
        'the reads have more than 28 kinds of modification; merge some with modbam-adjust --convert',
      );
    }
    const { counts, width, slotCount } = this;
    this.counts = new Int32Array(slotCount * ++this.width);
    for (let slot = 1; slot < slotCount; slot++)
      this.counts.set(counts.subarray(slot * width, (slot + 1) * width), slot * this.width);
    return this.states.push(state) - 1;
  }
}
