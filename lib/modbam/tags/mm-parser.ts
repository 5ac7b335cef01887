// The syntax of an MM tag, as in section 1.7 of the SAM tags specification.
import { COMMA, SPACE, ZERO } from '../../formats/text/bytes.js';
import { withRoom } from '../../io/buffers.js';
import { MINUS, PLUS } from '../../table/batch.js';
import type { Mode } from '../calls/call-group.js';
import { BASES, type Code, codeFrom } from '../calls/codes.js';
import type { Problem } from './problems.js';

export const ANY_BASE = -1;

const SEMICOLON = 0x3b;
/** No read has this many bases, and twice as many still fit an integer. */
const MOST_SKIPPED = 2 ** 29;
const MOST_HEADS_KEPT = 1000;

/** What an entry says before its positions. */
export interface Head {
  /** The head as it is written, such as `C+mh?`. */
  readonly text: string;
  readonly base: number;
  readonly strand: number;
  /** The codes are in the order of their bytes in ML. */
  readonly codes: readonly Code[];
  readonly mode: Mode;
}

export interface Entry {
  readonly head: Head;
  /** Which occurrences of the base are listed, counting from 0. */
  readonly ranks: Int32Array;
}

export class MmParser {
  private readonly heads = new Map<string, Head | Problem>();
  private ranks = new Int32Array(0);
  private count = 0;

  /** The text runs up to a NUL. The entries are valid until the next call. */
  parse(bytes: Buffer, from: number): Entry[] | Problem {
    const end = bytes.indexOf(0, from);
    const entries: Entry[] = [];
    this.ranks = withRoom(this.ranks, (end - from) >> 1);
    this.count = 0;
    for (let at = from; at < end; at++) {
      const start = at;
      while (at < end && bytes[at] !== COMMA && bytes[at] !== SEMICOLON) at++;
      if (at === start && bytes[at] === SEMICOLON) continue;
      const head = this.head(bytes.toString('latin1', start, at));
      if (typeof head === 'string') return head;
      const first = this.count;
      at = this.readSkips(bytes, at);
      if (at !== end && bytes[at] !== SEMICOLON) return 'invalid-MM-tag';
      entries.push({ head, ranks: this.ranks.subarray(first, this.count) });
    }
    return entries;
  }

  /**
   * Turns an entry's skip counts into ranks. Returns where it stopped, which is at a comma if no number follows that.
   */
  private readSkips(bytes: Buffer, from: number): number {
    const { ranks } = this;
    let { count } = this;
    let at = from;
    let byte = bytes[at];
    for (let rank = -1; byte === COMMA;) {
      const comma = at;
      do byte = bytes[++at];
      while (byte === SPACE);
      let skip = byte - ZERO;
      if (skip < 0 || skip > 9) return comma;
      for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) {
        skip = skip < MOST_SKIPPED >> 4 ? skip * 10 + byte - ZERO : MOST_SKIPPED;
      }
      while (byte === SPACE) byte = bytes[++at];
      if (rank < MOST_SKIPPED) rank += skip + 1;
      ranks[count++] = rank;
    }
    this.count = count;
    return at;
  }

  private head(text: string): Head | Problem {
    let head = this.heads.get(text);
    if (head === undefined) {
      if (this.heads.size === MOST_HEADS_KEPT) this.heads.clear();
      this.heads.set(text, (head = parseHead(text)));
    }
    return head;
  }
}

function parseHead(text: string): Head | Problem {
  if (/^[ACGTUN][^+-]/.test(text)) return 'invalid-strand';
  const match = /^([ACGTUN])([+-])(\d{1,10}|[A-Za-z]{1,52})([?.]?)$/.exec(text);
  if (!match) return 'invalid-MM-tag';
  const [, base, strand, codes, mode] = match;
  return {
    text,
    base: BASES.indexOf(base.replace('U', 'T')),
    strand: strand === '+' ? PLUS : MINUS,
    codes: (codes.match(/\d+|./g) ?? []).flatMap((code) => codeFrom(code) ?? []),
    mode: mode as Mode,
  };
}
