// The counts of a pileup while its reads are being added. lib/kernel/pileup/constants.ts names the columns.
import { withRoom } from '../../io/buffers.js';
import { InputError } from '../../io/errors.js';
import { FIRST_STATE, NO_CALLS } from '../../kernel/pileup/constants.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { firstAbove } from '../../table/search.js';
import { CANONICAL, type Code, NOT_A_BASE } from '../calls/codes.js';
import { LONGEST_SPAN, type PileupKernel } from './kernel.js';

/** The column for what is never reported, such as a letter that is not a base. */
export const UNCOUNTED = NO_CALLS + NOT_A_BASE;
const MOST_STATES = 32;
const BEYOND = 2 ** 31 - 1;

/** What a passing call can be: a base, with a code or `CANONICAL`. */
export interface State {
  readonly base: number;
  readonly code: Code;
}

/** Gives the bits of `CARRIED` for the codes in a list from `columnsOf`. */
export function carriedBits(columns: readonly number[]): number {
  return columns.slice(1).reduce((bits, column) => bits | (1 << (column - FIRST_STATE)), 0);
}

/** Holds counts for the chosen sites of a locus. Each site has a slot, which is its index in every column. */
export class SiteTally {
  /** The states that have a column. The array is replaced whenever they change, so comparing it shows a change. */
  states: readonly State[] = [];
  /** How often `reset` has dropped the states to make room, which changes the meaning of their columns. */
  stateResets = 0;
  /** The counts lie column after column, and each column has `slotCount` of them. */
  counts: Int32Array;
  /**
   * Each slot's offset from `start`. The plus strand's come first, ascending, and then the minus strand's. Each of the
   * two lists ends with an offset beyond any read.
   */
  sites: Int32Array;
  slotCount = 0;
  start = 0;
  private firstMinusSlot = 0;

  constructor(
    /** The kernel that holds the arrays, if one does. */
    public wasm: PileupKernel | null,
  ) {
    this.counts = wasm ? new Int32Array(wasm.bytes.buffer, wasm.at.COUNTS) : new Int32Array(0);
    this.sites = wasm ? new Int32Array(wasm.bytes.buffer, wasm.at.SITES) : new Int32Array(0);
  }

  /** Starts on a new locus. `marks` has a bit for each chosen strand of each position from `start` on. */
  reset(start: number, marks: Uint8Array): void {
    if (this.states.length > MOST_STATES / 2) [this.states, this.stateResets] = [[], this.stateResets + 1];
    if (this.wasm && marks.length > LONGEST_SPAN) [this.wasm, this.counts] = [null, new Int32Array(0)];
    const { wasm } = this;
    if (wasm)
      wasm.bytes.fill(0, wasm.at.MARKS + marks.length, wasm.at.MARKS + marks.length + 16).set(marks, wasm.at.MARKS);
    else this.sites = withRoom(this.sites, 2 * marks.length + 2);
    this.start = start;
    this.firstMinusSlot = this.listSites(marks, PLUS, 0);
    this.slotCount = this.listSites(marks, MINUS, this.firstMinusSlot);
    wasm?.startTally(this.firstMinusSlot, this.slotCount);
    this.clearColumns(0);
  }

  /** The slot of a strand's first site at or after an offset. */
  slotFrom(offset: number, strand: number): number {
    return strand === PLUS
      ? firstAbove(this.sites, offset - 1, 0, this.firstMinusSlot - 1)
      : firstAbove(this.sites, offset - 1, this.firstMinusSlot, this.slotCount - 1);
  }

  hasPasses(slot: number): boolean {
    const { counts, slotCount, states } = this;
    let passes = 0;
    for (let state = 0; state < states.length; state++) passes |= counts[(FIRST_STATE + state) * slotCount + slot];
    return passes !== 0;
  }

  /** Gives the column for canonical, then those for the codes. Adding a column may replace `counts`. */
  columnsOf(base: number, codes: readonly Code[]): number[] {
    return [CANONICAL, ...codes].map((code) => {
      const known = this.states.findIndex((state) => state.base === base && state.code === code);
      return FIRST_STATE + (known >= 0 ? known : this.addState({ base, code }));
    });
  }

  /** Lists a strand's sites and their end marker, and returns the next free slot. */
  private listSites(marks: Uint8Array, strand: number, firstSlot: number): number {
    const { sites, wasm } = this;
    let slot = firstSlot;
    if (wasm) slot = wasm.listSites(marks.length, strand, firstSlot);
    else
      for (let offset = 0; offset < marks.length; offset++) if (marks[offset] & (1 << strand)) sites[slot++] = offset;
    sites[slot] = BEYOND;
    return slot + 1;
  }

  private addState(state: State): number {
    if (this.states.length === MOST_STATES) {
      throw new InputError(
        'the reads have more than 28 kinds of modification; merge some with modbam-adjust --convert',
      );
    }
    this.states = [...this.states, state];
    this.clearColumns(FIRST_STATE + this.states.length - 1);
    return this.states.length - 1;
  }

  private clearColumns(first: number): void {
    const { counts, slotCount } = this;
    const size = (FIRST_STATE + this.states.length) * slotCount;
    this.counts = withRoom(counts, size).fill(0, first * slotCount, size);
    if (this.counts !== counts) this.counts.set(counts.subarray(0, first * slotCount));
  }
}
