// Basecallers write one or two codes for a base, with the same positions for both. The column that such a call counts
// in follows from its bytes in ML alone. So a call table holds what the decoder, the transforms and the caller make of
// every pair of bytes, and the kernel only has to look it up.
import { FAILS, HEAD_SIZE, TABLE_INFO_SIZE, TABLE_SIZE } from '../../kernel/pileup/constants.js';
import { PLUS } from '../../table/batch.js';
import { CallGroup } from '../calls/call-group.js';
import { Caller } from '../calls/caller.js';
import { dropOverfullCalls } from '../calls/overfull.js';
import type { Calling } from '../calls/read-calls.js';
import { transform } from '../calls/transforms.js';
import { fillGroup } from '../tags/fill-group.js';
import type { Entry, Head } from '../tags/mm-parser.js';
import { MOST_CALL_TABLES, type PileupKernel } from './kernel.js';
import { carriedBits, type SiteTally } from './tally.js';

export class CallTables {
  private readonly known = new Set<string>();

  constructor(
    private readonly wasm: PileupKernel,
    private readonly tally: SiteTally,
    private readonly calling: Calling,
  ) {}

  /**
   * The number of tables that the kernel may use. They hold column numbers, so none is valid once the tally has reset
   * its states.
   */
  get count(): number {
    return this.tally.stateResets === 0 ? this.known.size : 0;
  }

  /** Makes tables for later records like this one, given its MM entries and the groups that they were decoded to. */
  learn(entries: readonly Entry[], groups: readonly CallGroup[]): void {
    // The edge filter depends on a call's place in the read, which its bytes in ML do not tell.
    if (this.calling.transforms.edges) return;
    for (const { base } of groups) {
      const heads = entries.map(({ head }) => head).filter((head) => head.base === base);
      const key = heads.map(({ text }) => text).join(';');
      if (this.known.has(key) || this.known.size === MOST_CALL_TABLES || !fitOneTable(heads)) continue;
      this.write(this.known.size, heads);
      this.known.add(key);
    }
  }

  private write(index: number, heads: readonly Head[]): void {
    const { bytes, at } = this.wasm;
    const group = everyCall(heads);
    transform([group], TABLE_SIZE + 1, this.calling.transforms);
    if (!this.calling.combineMods) dropOverfullCalls(group);
    const states = new Caller(this.calling.thresholds).call(group);
    const passing = this.tally.columnsOf(group.base, group.codes);
    const columnOfState = [FAILS, ...passing];
    const table = new Uint8Array(TABLE_SIZE + 1);
    for (let call = 0; call < group.count; call++) table[group.positions[call]] = columnOfState[states[call] + 1];

    const info = at.TABLE_INFOS + index * TABLE_INFO_SIZE;
    bytes.set(table.subarray(0, TABLE_SIZE), at.TABLES + index * TABLE_SIZE);
    heads.forEach(({ text }, place) => bytes.write(text, info + place * HEAD_SIZE, 'latin1'));
    const fields = [group.base, codeCountOf(heads), table[TABLE_SIZE], carriedBits(passing)];
    new Int32Array(bytes.buffer, info + 2 * HEAD_SIZE).set(fields);
  }
}

const codeCountOf = (heads: readonly Head[]): number => heads.reduce((sum, { codes }) => sum + codes.length, 0);

function fitOneTable(heads: readonly Head[]): boolean {
  const isUsual = ({ strand, mode, text }: Head): boolean =>
    strand === PLUS && mode === heads[0].mode && text.length <= HEAD_SIZE;
  return heads.length > 0 && codeCountOf(heads) <= 2 && heads.every(isUsual);
}

/**
 * Makes up a read that lists each pair of ML bytes at the position that the pair spells, low byte first. One more base
 * follows, which is not listed.
 */
function everyCall(heads: readonly Head[]): CallGroup {
  const group = new CallGroup(PLUS, heads[0].base);
  const occurrences = new Int32Array(TABLE_SIZE + 1);
  for (let position = 0; position <= TABLE_SIZE; position++) occurrences[position] = position;
  const ranks = occurrences.subarray(0, TABLE_SIZE);
  const listings = heads.map((head, place) => {
    const width = head.codes.length;
    const bytes = new Uint8Array(width * TABLE_SIZE);
    for (let at = 0; at < bytes.length; at++) bytes[at] = (at / width) >> (8 * (place + (at % width)));
    return { group, head, ranks, bytes };
  });
  fillGroup(group, listings, occurrences);
  return group;
}
