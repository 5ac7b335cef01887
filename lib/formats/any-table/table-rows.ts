// The one loop over the rows of anyone's delimited table.
import { parseMetaLines } from '../site-table/preamble.js';
import { JoinedParts } from '../site-table/shards.js';
import { cellsIn, type Dialect } from '../text/dialect.js';
import type { LineReader } from '../text/line-reader.js';
import type { TextBuffer } from '../text/text-buffer.js';

/** What stands above the rows of anyone's table. */
export interface TableHead {
  /** The comment, `track` and `browser` lines above the header, as written. */
  readonly preamble: readonly string[];
  /** The header as it was written. Undefined when the table has none. */
  readonly headerLine: string | undefined;
  /** The header's names, without its `#` or quotes. */
  readonly columns: readonly string[];
  /** The number of fields in a row. */
  readonly width: number;
  /** Undefined for plain text with tabs. */
  readonly dialect: Dialect | undefined;
}

export const isTrackLine = (line: string): boolean => /^(track|browser) /.test(line);

export const delimiterOf = ({ dialect }: TableHead): string => dialect?.delimiter ?? '\t';

/** The one loop over the rows of anyone's table. It checks their width, and passes over the heads that cat leaves. */
export class TableRows {
  private readonly parts: JoinedParts;
  /** How a header starts. Rows are compared with this, so that they need not be made into strings. */
  private readonly headerStart: Buffer | undefined;

  constructor(
    /** A reader that stands on the current row. */
    readonly row: LineReader,
    private readonly head: TableHead,
  ) {
    const { headerLine, columns, preamble } = head;
    const delimiter = delimiterOf(head);
    // Under other names, a row that starts as the header does could be one of text.
    const isPlace = /start|pos/i.test(columns.at(1) ?? '');
    const start = isPlace ? headerLine?.split(delimiter, 2).join(delimiter) : headerLine;
    this.headerStart = start === undefined ? undefined : Buffer.from(start);
    this.parts = new JoinedParts(parseMetaLines(preamble));
  }

  /** Moves to the next row. False when another block is due. `onComment` is called with the reader on each comment. */
  nextRow(onComment?: () => void): boolean {
    const { row, head } = this;
    while (row.next()) {
      if (this.startsAsHeader() && this.isRepeatedHeader()) continue;
      if (row.isComment) {
        this.parts.addComment(row.lineText());
        onComment?.();
      } else if (head.dialect && this.isEmptyRow()) {
        continue;
      } else if (row.count === head.width) {
        return true;
      } else if (!isTrackLine(row.lineText())) {
        row.expectFields(head.width, head.headerLine === undefined ? 'the first' : 'the header');
      }
    }
    return false;
  }

  /** The name that R gave the row, if the table has those. */
  get rowName(): string[] {
    const { dialect } = this.head;
    return dialect?.hasRowNames ? cellsIn(this.row.lineText(), dialect.delimiter).slice(0, 1) : [];
  }

  /** Writes the row with tabs between its cells, and no newline. One that has tabs already is not changed. */
  copyTo(out: TextBuffer): TextBuffer {
    const { row } = this;
    if (delimiterOf(this.head) === '\t') return out.bytes(row.bytes, row.lineStart, row.lineEnd);
    return out.text([...this.rowName, ...row.texts()].join('\t'));
  }

  /** A spreadsheet saves an empty row as its delimiters. */
  private isEmptyRow(): boolean {
    const { row } = this;
    return row.lineEnd - row.lineStart < row.count && row.texts().every((cell) => cell === '');
  }

  private startsAsHeader(): boolean {
    const { headerStart } = this;
    if (!headerStart) return false;
    const { bytes, lineStart } = this.row;
    let same = 0;
    while (same < headerStart.length && bytes[lineStart + same] === headerStart[same]) same++;
    return same === headerStart.length;
  }

  private isRepeatedHeader(): boolean {
    const { row, head } = this;
    if (row.lineText() === head.headerLine) {
      const problem = this.parts.problem();
      return problem === undefined || row.fail(problem);
    }
    const isWholeHeader = this.headerStart?.toString() === head.headerLine;
    return !isWholeHeader && row.fail('a table with other columns starts here; give each table by itself');
  }
}
