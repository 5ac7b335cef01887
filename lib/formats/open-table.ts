// Opens one input of any format as a table.
import { InputError } from '../io/errors.js';
import { type Input, type InputOptions, openInput } from '../io/input.js';
import { type Batches, filterRows } from '../table/batch.js';
import { clipTable, expectContigs, regionSelection } from '../table/clip.js';
import {
  checkSampleCount,
  columnName,
  columnsProblem,
  FIXED_COLUMNS,
  type Header,
  mapBatches,
  type Meta,
  samplesOf,
  type Table,
} from '../table/header.js';
import { distinctSites } from '../table/order.js';
import { type Region, spanOn } from '../table/region.js';
import { withoutStrands } from '../table/strandless.js';
import { isArrow } from './arrow/messages.js';
import { parseArrowTable } from './arrow/parse.js';
import { BEDMETHYL_FIELDS } from './bedmethyl.js';
import { parseSiteTable } from './site-table/parse.js';
import { interpretMeta, isHeaderLine, isVersionLine, parseMetaLines } from './site-table/preamble.js';
import { guessRowKind } from './site-table/row-kind.js';
import { mergesStrands } from './sites/columns.js';
import { codeInFileName, sampleNameOf } from './sites/file-names.js';
import { LAYOUTS, type SiteFormat } from './sites/layouts.js';
import { parseSiteFile, type SiteParsing } from './sites/parse.js';
import { isLeadingLine, recogniseFormat } from './sites/recognise.js';
import { seekRegion } from './tabix/seek.js';
import { LineReader } from './text/line-reader.js';

export interface ReadOptions extends SiteParsing, InputOptions {
  /** In place of recognising another tool's format. A site table is always known by its header. */
  readonly format?: SiteFormat;
  readonly region?: Region;
  /** Only positions matter, so the output of motif-bed will do. */
  readonly needsNoCounts?: boolean;
}

export interface Source extends Table {
  /** For messages. */
  readonly file: string;
  /** `empty`: there is no row, and nothing else that tells a format. */
  readonly format: SiteFormat | 'table' | 'empty';
}

/** An input's header, and how to read its rows from any line on. */
interface Opened extends Omit<Source, 'batches' | 'file'> {
  parse(lines: LineReader): Batches;
}

export async function openTable(path: string, options: ReadOptions): Promise<Source> {
  const input = await openInput(path, options);
  const file = input.name;
  const { region, report } = options;
  const source = isArrow(input.head)
    ? { format: 'table' as const, ...(await parseArrowTable(input)) }
    : await openText(input, options);
  const { header, format } = source;
  let table: Table = source;
  if (region) {
    const named = new Set([region.chrom, region.text]);
    table = { header, batches: expectContigs(table.batches, named, `${file}: --region`, report) };
    table = format === 'table' ? clipTable(table, regionSelection(region)) : sitesIn(region, table);
  }
  const isChecked = header.rows === 'sites' && !options.anyOrder;
  return { file, format, header, batches: isChecked ? distinctSites(table.batches, file) : table.batches };
}

async function openText(input: Input, options: ReadOptions): Promise<Omit<Source, 'file'>> {
  input.allowReuse?.();
  const lines = LineReader.of(input);
  const opened = await readHead(input, lines, options);
  const { header, format } = opened;
  const { region, report } = options;
  const indexed = region && format !== 'empty' ? await seekRegion(input, region, report) : undefined;
  if (indexed) await lines.close();
  return { format, header, batches: opened.parse(indexed ?? lines) };
}

/** Unlike `clipTable`, this needs no order. */
function sitesIn(region: Region, table: Table): Table {
  return mapBatches(table, (batch) => {
    const span = spanOn(region, batch.chrom);
    return span && filterRows(batch, (row) => batch.start[row] >= span.start && batch.start[row] < span.end);
  });
}

async function readHead(input: Input, lines: LineReader, options: ReadOptions): Promise<Opened> {
  const leading: string[] = [];
  let hasRow = false;
  while (!hasRow && (await lines.nextLine())) {
    const text = lines.lineText();
    if (isHeaderLine(text)) return siteTableHead(input, lines, leading, options);
    hasRow = !isLeadingLine(text);
    if (!hasRow) leading.push(text);
  }
  if (leading.some(isVersionLine)) {
    throw new InputError(`is a site table without its header line, #${FIXED_COLUMNS.join(' ')} …`, lines.place);
  }
  return siteFileHead(input, lines, hasRow ? leading : undefined, options);
}

function siteTableHead(input: Input, lines: LineReader, leading: string[], { report }: ReadOptions): Opened {
  const { rows, meta } = interpretMeta(parseMetaLines(leading), { file: input.name });
  const columns = lines.texts().slice(FIXED_COLUMNS.length);
  const header: Header = { rows: rows ?? guessRowKind(input.head, input.name, report), meta, columns };
  const problem = columnsProblem(header);
  if (problem) lines.fail(problem);
  checkSampleCount(samplesOf(header).length);
  lines.needsFinalNewline = true;
  return { format: 'table', header, parse: (rowLines) => parseSiteTable(rowLines, header) };
}

function siteFileHead(input: Input, lines: LineReader, leading: string[] | undefined, options: ReadOptions): Opened {
  const sample = sampleNameOf(input.path);
  const fields = options.details ? BEDMETHYL_FIELDS : BEDMETHYL_FIELDS.slice(0, 2);
  const header: Header = { rows: 'sites', meta: [], columns: fields.map((field) => columnName({ sample, field })) };
  if (!leading) return { format: 'empty', header, parse: (rowLines) => parseSiteTable(rowLines, header) };

  lines.unread();
  lines.splitOn('blanks');
  lines.next();
  const format = options.format ?? recogniseFormat(lines, leading, options.report);
  if (format === 'motif-bed' && !options.format && !options.needsNoCounts)
    lines.fail('is a BED6 with no read counts; give a per-site file of man 5 site-formats');
  const layout = LAYOUTS[format];
  options.report.info(`${input.name}: reading ${layout.title}`);
  if (lines.count < layout.leastFields) lines.expectFields(layout.leastFields, layout.title);
  const file = { layout, fieldCount: lines.count, code: codeInFileName(input.path) ?? 'm' };
  const meta: Meta[] = [];
  if (mergesStrands(lines, layout)) meta.push(['strands', 'merged']);
  if (options.context && layout.context !== undefined) meta.push(['context', options.context]);
  lines.unread();
  // modalysis's pileup drops the strand column, and so lists a position twice where both strands have calls.
  const mayRepeat = format === 'modalysis' && file.fieldCount === layout.leastFields;
  const parse = (rowLines: LineReader): Batches => {
    const batches = parseSiteFile(rowLines, file, options);
    return mayRepeat ? withoutStrands(batches) : batches;
  };
  return { format, header: { ...header, meta }, parse };
}
