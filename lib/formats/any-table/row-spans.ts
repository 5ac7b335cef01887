// Where the rows of anyone's BED-like table lie.
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { firstBaseUnder, NO_BASE_ZERO } from '../popgen/one-based.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import type { Delimited } from './delimited.js';

/** Holds the place of the row last read, 0-based and half-open even if the table's header shows that it is not. */
export class RowSpans {
  chrom = '';
  start = 0;
  end = 0;
  private readonly firstBase: number;
  private readonly contigs = new FieldCache((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));

  constructor({ width, headerLine, file }: Delimited, report: Reporter) {
    if (width < 3 && width > 0) throw new InputError('does not start with the columns chrom, start and end', { file });
    this.firstBase = firstBaseUnder(headerLine, file, report);
  }

  read(row: LineReader): void {
    const start = (this.start = row.position(1) - this.firstBase);
    if (start < 0) row.fail(NO_BASE_ZERO);
    const end = (this.end = row.position(2));
    if (end < start) row.fail(`the region ends at ${end}, before its start at ${start}`);
    this.chrom = this.contigs.get(row, 0);
  }
}
