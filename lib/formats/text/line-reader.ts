import type { Chunks } from '../../io/chunks.js';
import { InputError, type Place, quote, UpstreamError } from '../../io/errors.js';
import { type Input, openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { ERROR_PREFIX } from '../../io/write/stdout.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import { DOT, HASH, MINUS_SIGN, NEWLINE, PLUS_SIGN } from './bytes.js';
import { plainText } from './encoding.js';
import { CUT_OFF, warnIfCutOff } from './ending.js';
import { Fields } from './fields.js';
import { lineBlocks } from './line-blocks.js';

const LOOK_AHEAD_BYTES = 1 << 16;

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
  /** Set it for text that is known to end in a newline, so that a last line without one counts as cut off. */
  needsFinalNewline = false;
  /** The number of the current line. NaN when reading began somewhere in the middle. */
  line = 0;
  private readonly blocks: AsyncIterator<Buffer>;
  /** Blocks that `lookAhead` has taken, and `fill` has yet to give. */
  private readonly ahead: Buffer[] = [];
  private lastLineIsOpen = false;

  constructor(
    text: Chunks | Iterable<Buffer>,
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
    const block = this.ahead.shift() ?? (await this.nextBlock());
    if (!block) {
      this.checkEnding();
      return false;
    }
    this.lastLineIsOpen = block[block.length - 1] !== NEWLINE;
    this.load(this.lastLineIsOpen ? Buffer.concat([block, Buffer.of(NEWLINE)]) : block);
    if (this.lastLineIsOpen && this.needsFinalNewline) {
      this.next();
      this.checkEnding();
    }
    return true;
  }

  /** Moves to the next line and splits it. False when `fill` is due. */
  next(): boolean {
    while (this.step()) {
      this.line++;
      if (this.bytes[this.lineStart] > HASH || this.hasContent()) return true;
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
    this.load(this.bytes, this.lineStart);
    this.line--;
  }

  /**
   * Unreads the current line, and gives it with those after it that are not blank or comments: two at least, and about
   * 64 KiB. They are the same lines however a pipe has cut the text, so a guess made from them is too.
   */
  async lookAhead(): Promise<string[]> {
    // The source may use a block's memory again once the next is asked for.
    const rest = Buffer.from(this.bytes.subarray(this.lineStart));
    this.load(rest);
    this.line--;
    const least = Math.max(LOOK_AHEAD_BYTES, rest.indexOf(NEWLINE) + 1);
    let size = this.ahead.reduce((sum, { length }) => sum + length, rest.length);
    for (let block; size <= least && (block = await this.nextBlock()); size += block.length)
      this.ahead.push(Buffer.from(block));
    const text = Buffer.concat([rest, ...this.ahead]);
    return text
      .toString('utf8', 0, text.indexOf(NEWLINE, least) + 1 || text.length)
      .split(/\r?\n/)
      .filter((line) => !line.startsWith('#') && line.trim() !== '');
  }

  async close(): Promise<void> {
    await this.blocks.return?.();
  }

  /** Call it after the last line of a text that may lack its final newline, though a program wrote it. */
  warnIfCutOff(report: Reporter): void {
    warnIfCutOff({ name: this.file, endsInMidLine: () => this.lastLineIsOpen }, report);
  }

  get isComment(): boolean {
    return this.bytes[this.lineStart] === HASH;
  }

  get place(): Place {
    return { file: this.file, line: Number.isNaN(this.line) ? undefined : this.line };
  }

  fail(problem: string): never {
    throw new InputError(problem, this.place);
  }

  failField(field: number, expected: string): never {
    this.fail(`column ${field + 1} is ${quote(this.text(field))}, which is not ${expected}`);
  }

  expectFields(count: number, whose: string): void {
    if (this.count !== count) this.failWidth(count, whose);
  }

  /** The field's value, which must be a finite number. */
  number(field: number): number {
    const value = this.toNumber(field);
    return Number.isNaN(value) ? this.failField(field, 'a number') : value;
  }

  /** A whole number of 0 or more. R writes 100000 as `1e+05`, so that is one too. */
  whole(field: number): number {
    const small = this.smallInteger(field);
    return small >= 0 ? small : this.largeWhole(field, Number.MAX_SAFE_INTEGER);
  }

  position(field: number): number {
    const small = this.smallInteger(field);
    return small >= 0 ? small : this.largeWhole(field, MAX_POSITION);
  }

  strand(field: number): number {
    const byte = this.soleByte(field);
    if (byte === PLUS_SIGN) return PLUS;
    if (byte === MINUS_SIGN) return MINUS;
    return byte === DOT ? NO_STRAND : this.failField(field, 'a strand (+, - or .)');
  }

  private async nextBlock(): Promise<Buffer | undefined> {
    const block = await this.blocks.next();
    return block.done ? undefined : block.value;
  }

  // Kept out of `whole` and `position`, so that those stay small enough to be inlined.
  private largeWhole(field: number, limit: number): number {
    const value = this.toNumber(field);
    if (!Number.isInteger(value) || value < 0) this.failField(field, 'a whole number of 0 or more');
    return value <= limit ? value : this.failField(field, `within the limit of ${limit}`);
  }

  private hasContent(): boolean {
    const text = this.lineText();
    if (text.startsWith(ERROR_PREFIX)) throw new UpstreamError(text.slice(ERROR_PREFIX.length), this.file);
    return text.trim() !== '';
  }

  private failWidth(count: number, whose: string): never {
    const hint = this.lastLineIsOpen ? '; the input seems to be cut off' : '';
    this.fail(`this row has ${this.count} column${this.count === 1 ? '' : 's'} where ${whose} has ${count}${hint}`);
  }

  private checkEnding(): void {
    if (!this.lastLineIsOpen || !this.needsFinalNewline) return;
    this.fail(CUT_OFF);
  }
}
