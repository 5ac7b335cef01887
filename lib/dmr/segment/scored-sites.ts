// Reads the single-site table of dmr-score or `modkit dmr`, for dmr-segment.
import { readDelimited } from '../../formats/any-table/delimited.js';
import { recogniseDmrLayout } from '../../formats/dmr/modkit.js';
import { COLON, COMMA, ZERO } from '../../formats/text/bytes.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import type { Reporter } from '../../io/reporter.js';
import { OrderCheck } from '../../table/order.js';
import { codeKey, CodeCounts } from '../score/code-counts.js';
import type { SiteListener } from '../score/sites.js';

const [CHROM, START, END, SCORE, STRAND, A_COUNTS, B_COUNTS] = [0, 1, 2, 4, 5, 6, 8];
const COUNTS_FORM = 'counts such as h:2,m:15';

/** Shows `listener` each row of the inputs, which may have any of the single-site layouts. */
export async function readScoredSites(
  paths: readonly string[],
  listener: SiteListener,
  report: Reporter,
): Promise<void> {
  const { blocks } = await readDelimited(paths, report);
  const chroms = new FieldCache((text) => text);
  const order = new OrderCheck();
  const [a, b] = [new CodeCounts(), new CodeCounts()];
  let previous = { chrom: '', start: -1, strands: 0 };

  function readRow(lines: LineReader): void {
    if (previous.start < 0 && recogniseDmrLayout(lines.texts())?.rows !== 'sites')
      lines.fail('is not a table of single sites from dmr-score; run that without --regions-bed, and keep all columns');
    const chrom = chroms.get(lines, CHROM);
    const start = lines.position(START);
    if (lines.position(END) !== start + 1) lines.failField(END, 'one past the start');
    const disorder = order.problem(chrom, start);
    if (disorder) lines.fail(`${disorder}; sort them with sort -k1,1 -k2,2n`);

    if (chrom !== previous.chrom) previous = { chrom, start, strands: 0 };
    const strand = 1 << lines.strand(STRAND);
    const strandsSeen = start === previous.start ? previous.strands : 0;
    if (strandsSeen & strand) lines.fail(`${chrom}:${start} is listed twice; remove the copy`);
    previous.start = start;
    previous.strands = strandsSeen | strand;
    listener.add(chrom, start, lines.number(SCORE), readCounts(lines, A_COUNTS, a), readCounts(lines, B_COUNTS, b));
  }

  for await (const rows of blocks) {
    rows.row.needsFinalNewline = true;
    while (rows.nextRow()) readRow(rows.row);
    await listener.flush();
  }
}

const KEYS_OF_BYTES = Array.from({ length: 256 }, (_, byte) => codeKey(String.fromCharCode(byte)));

/** Reads counts by code from `field`, and their total from the next. */
function readCounts(lines: LineReader, field: number, codeCounts: CodeCounts): CodeCounts {
  const { bytes } = lines;
  const end = lines.endOf(field);
  codeCounts.clear();
  for (let at = lines.startOf(field); at <= end; at++) {
    const codeStart = at;
    while (at < end && bytes[at] !== COLON) at++;
    const key =
      at === codeStart + 1 ? KEYS_OF_BYTES[bytes[codeStart]] : codeKey(bytes.toString('latin1', codeStart, at));
    const countStart = ++at;
    let count = 0;
    for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) count = 10 * count + bytes[at] - ZERO;
    if (key === undefined || at === countStart || (at < end && bytes[at] !== COMMA))
      lines.failField(field, COUNTS_FORM);
    codeCounts.count(key, count);
  }
  codeCounts.total = lines.whole(field + 1);
  if (codeCounts.total < codeCounts.modified)
    lines.failField(field + 1, `a total of the ${codeCounts.modified} modified calls or more`);
  return codeCounts;
}
