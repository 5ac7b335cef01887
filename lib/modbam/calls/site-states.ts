// Looks up one read's calls by reference position and strand, for the tools that compare several sites of a read.
import type { BamRecord } from '../../formats/bam/record.js';
import { withRoom } from '../../io/buffers.js';
import type { Reporter } from '../../io/reporter.js';
import { Alignment } from './alignment.js';
import type { CallGroup } from './call-group.js';
import { Caller, type Thresholds } from './caller.js';
import { CANONICAL, type Code } from './codes.js';

export const NO_CALL = 0;
export const FAILED_CALL = 1;
const FIRST_CODE = 2;

export class SiteStates {
  readonly alignment = new Alignment();
  private readonly caller: Caller;
  private readonly codes: Code[] = [CANONICAL];
  /**
   * An index is twice the offset from `start`, plus the strand. A value is 4 times the state, plus the modified base.
   */
  private calls = new Int32Array(0);
  private start = 0;
  private span = 0;

  constructor(thresholds: Thresholds, report: Reporter) {
    this.caller = new Caller(thresholds, report);
  }

  /** Only the calls from `from` up to `to` are kept. */
  load(record: BamRecord, groups: readonly CallGroup[], from: number, to: number): void {
    const start = (this.start = Math.max(from, record.position));
    const span = (this.span = Math.max(0, Math.min(to, record.end()) - start));
    const calls = (this.calls = withRoom(this.calls, 2 * span).fill(0, 0, 2 * span));
    this.alignment.load(record);
    for (const group of groups) {
      const strand = group.referenceStrand(record.isReverse);
      const places = this.alignment.place(group);
      const states = this.caller.call(group);
      const ids = [FAILED_CALL, ...[CANONICAL, ...group.codes].map((code) => this.stateOf(code))];
      for (let call = 0; call < group.count; call++) {
        const offset = places[call] - start;
        if (offset >= 0 && offset < span) calls[2 * offset + strand] = 4 * ids[states[call] + 1] + group.modifiedBase;
      }
    }
  }

  /**
   * Gives `FAILED_CALL` or a small number that `codeOf` reads. It is `NO_CALL` unless the site has a call on that base.
   */
  stateAt(position: number, strand: number, base: number): number {
    const offset = position - this.start;
    const call = offset >= 0 && offset < this.span ? this.calls[2 * offset + strand] : 0;
    return (call & 3) === base ? call >> 2 : NO_CALL;
  }

  codeOf(state: number): Code {
    return this.codes[state - FIRST_CODE];
  }

  private stateOf(code: Code): number {
    if (!this.codes.includes(code)) this.codes.push(code);
    return FIRST_CODE + this.codes.indexOf(code);
  }
}
