import type { Chunks } from '../../io/chunks.js';
import { InputError, type Place, quote, UpstreamError } from '../../io/errors.js';
import { type Input, openInput } from '../../io/input.js';
import { ERROR_PREFIX } from '../../io/stdout.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import { DOT, HASH, MINUS_SIGN, NEWLINE, PLUS_SIGN, RETURN } from './bytes.js';
import { plainText } from './encoding.js';
import { Fields, type Separator } from './fields.js';
import { lineBlocks } from './line-blocks.js';

/**
 * Walks the lines of a text. It waits only between blocks, so that the inner loop stays synchronous:
 *
 *     while (await lines.fill()) {
 *       while (lines.next()) use(lines.whole(1));
 *     }
 *
 * Blank lines are passed over, and an `##error=` line fails.
 */
export class LineReader extends Fields {
  separator: Separator = 'tab';
  /** Set it for text that is known to end in a newline, so that a last line without one counts as cut off. */
  needsFinalNewline = false;
  /** The number of the current line. NaN when reading began somewhere in the middle. */
  line = 0;
  lineStart = 0;
  private nextStart = 0;
  private readonly blocks: AsyncIterator<Buffer>;
  private lastLineIsOpen = false;

  constructor(
    text: Chunks,
    readonly file: string,
  ) {
    super();
    this.blocks = lineBlocks(text, file)[Symbol.asyncIterator]();
  }

  static of(input: Input): LineReader {
    return new LineReader(plainText(input), input.name);
  }

  static async open(path: string): Promise<LineReader> {
    return LineReader.of(await openInput(path));
  }

  /** Makes more lines available. False at the end of the text. */
  async fill(): Promise<boolean> {
    if (this.nextStart < this.bytes.length) return true;
    const block = await this.blocks.next();
    if (block.done) {
      this.checkEnding();
      return false;
    }
    this.lastLineIsOpen = block.value[block.value.length - 1] !== NEWLINE;
    this.bytes = this.lastLineIsOpen ? Buffer.concat([block.value, Buffer.of(NEWLINE)]) : block.value;
    this.nextStart = 0;
    if (this.lastLineIsOpen && this.needsFinalNewline) {
      this.next();
      this.checkEnding();
    }
    return true;
  }

  /** Moves to the next line and splits it. False when `fill` is due. */
  next(): boolean {
    while (this.nextStart < this.bytes.length) {
      this.line++;
      this.lineStart = this.nextStart;
      this.nextStart = this.split(this.lineStart, this.separator);
      if (this.bytes[this.lineStart] > HASH) return true;
      const text = this.lineText();
      if (text.startsWith(ERROR_PREFIX)) throw new UpstreamError(text.slice(ERROR_PREFIX.length), this.file);
      if (text.trim() !== '') return true;
    }
    return false;
  }

  /** `fill` and `next` in one, for headers and other places where speed is of no concern. */
  async nextLine(): Promise<boolean> {
    while (await this.fill()) if (this.next()) return true;
    return false;
  }

  /** Makes `next` give the current line again. */
  unread(): void {
    this.nextStart = this.lineStart;
    this.line--;
  }

  async close(): Promise<void> {
    await this.blocks.return?.();
  }

  get isComment(): boolean {
    return this.bytes[this.lineStart] === HASH;
  }

  /** Where the current line ends, before any CR or newline. */
  get lineEnd(): number {
    return this.nextStart - (this.bytes[this.nextStart - 2] === RETURN ? 2 : 1);
  }

  get place(): Place {
    return { file: this.file, line: Number.isNaN(this.line) ? undefined : this.line };
  }

  lineText(): string {
    return this.bytes.toString('utf8', this.lineStart, this.lineEnd);
  }

  fail(problem: string): never {
    throw new InputError(problem, this.place);
  }

  failField(field: number, expected: string): never {
    this.fail(`column ${field + 1} is ${quote(this.text(field))}, which is not ${expected}`);
  }

  expectFields(count: number, whose: string): void {
    if (this.count === count) return;
    const hint = this.lastLineIsOpen ? '; the input seems to be cut off' : '';
    this.fail(`this row has ${this.count} column${this.count === 1 ? '' : 's'} where ${whose} has ${count}${hint}`);
  }

  /** A finite number. */
  number(field: number): number {
    const value = this.toNumber(field);
    return Number.isNaN(value) ? this.failField(field, 'a number') : value;
  }

  /** A whole number of 0 or more. R writes 100000 as `1e+05`, so that is one too. */
  whole(field: number): number {
    const small = this.values[field];
    if (small >= 0) return small;
    const value = this.toNumber(field);
    return Number.isSafeInteger(value) && value >= 0 ? value : this.failField(field, 'a whole number of 0 or more');
  }

  position(field: number): number {
    const value = this.whole(field);
    return value <= MAX_POSITION ? value : this.failField(field, `a position up to the limit of ${MAX_POSITION}`);
  }

  strand(field: number): number {
    const byte = this.soleByte(field);
    if (byte === PLUS_SIGN) return PLUS;
    if (byte === MINUS_SIGN) return MINUS;
    return byte === DOT ? NO_STRAND : this.failField(field, 'a strand (+, - or .)');
  }

  private checkEnding(): void {
    if (!this.lastLineIsOpen || !this.needsFinalNewline) return;
    this.fail('the last line is cut off (it has no newline); check that the command that wrote it finished');
  }
}
