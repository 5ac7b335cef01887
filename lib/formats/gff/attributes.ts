// Column 9: `key=value;key=value` in GFF3, and `key "value"; key value;` in GTF.
import { QUOTE, SPACE } from '../text/bytes.js';

const SEMICOLON = 0x3b;
const EQUALS = 0x3d;

/** Reads one attribute of row after row. It makes a string only when the value changes, as most rows repeat it. */
export class Attribute {
  private readonly key: Buffer;
  private last = Buffer.alloc(0);
  private lastText = '';

  constructor(key: string) {
    this.key = Buffer.from(key);
  }

  /** The key's first value, less quotes but still percent-encoded. Empty if it is absent. */
  in(bytes: Buffer, from: number, to: number): string {
    const { key } = this;
    for (let at = from; at < to;) {
      while (bytes[at] === SPACE) at++;
      let matched = 0;
      while (matched < key.length && bytes[at + matched] === key[matched]) matched++;
      at += matched;
      const isKey = matched === key.length && (bytes[at] === EQUALS || bytes[at] === SPACE);
      while (at < to && bytes[at] !== EQUALS && bytes[at] !== SPACE && bytes[at] !== SEMICOLON) at++;

      if (at < to && bytes[at] === EQUALS) at++;
      while (at < to && bytes[at] === SPACE) at++;
      const closer = at < to && bytes[at] === QUOTE && bytes[at - 1] === SPACE ? QUOTE : SEMICOLON;
      const start = closer === QUOTE ? ++at : at;
      while (at < to && bytes[at] !== closer) at++;
      if (isKey) return this.textOf(bytes, start, at);
      while (at < to && bytes[at] !== SEMICOLON) at++;
      at++;
    }
    return '';
  }

  private textOf(bytes: Buffer, start: number, end: number): string {
    const { last } = this;
    let same = 0;
    if (last.length === end - start) while (same < last.length && last[same] === bytes[start + same]) same++;
    if (same === end - start && same === last.length) return this.lastText;
    this.last = Buffer.allocUnsafe(end - start);
    for (let at = start; at < end; at++) this.last[at - start] = bytes[at];
    return (this.lastText = bytes.toString('utf8', start, end).trim());
  }
}

/** True for GTF's `key "value"`, and false for GFF3's `key=value`. */
export function isGtfSyntax(bytes: Buffer, from: number, to: number): boolean {
  let at = from;
  while (at < to && bytes[at] === SPACE) at++;
  while (at < to && bytes[at] !== EQUALS && bytes[at] !== SPACE) at++;
  return at === to || bytes[at] !== EQUALS;
}

/** GFF3's escapes. A `%` that starts none stays, as in "50% identity". Tabs and line breaks become spaces. */
export function percentDecode(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex')
      .toString()
      .replace(/\p{Cc}/gu, ' '),
  );
}
