// Opens one input of any format as a table.
import { InputError } from '../io/errors.js';
import { closeInput, type Input, type InputOptions, openInput } from '../io/input.js';
import type { Batches } from '../table/batch.js';
import {
  checkSampleCount,
  columnName,
  columnsProblem,
  FIXED_COLUMNS,
  type Header,
  type Meta,
  samplesOf,
  type Table,
} from '../table/header.js';
import { distinctSites } from '../table/order.js';
import type { Region } from '../table/region.js';
import { withoutStrands } from '../table/strandless.js';
import { isArrow } from './arrow/messages.js';
import { parseArrowTable } from './arrow/parse.js';
import { BEDMETHYL_FIELDS } from './bedmethyl.js';
import { refuseOtherKinds } from './file-kinds.js';
import { rowsInRegion } from './rows-in-region.js';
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
  /** The tool whose table is needed, where a file of methylation calls cannot serve. */
  readonly writtenBy?: string;
}

export interface Source extends Table {
  /** For messages. */
  readonly file: string;
  /** `empty`: there is no row, and nothing else that tells a format. */
  readonly format: SiteFormat | 'table' | 'empty';
  /** Lets go of an input whose rows will not be read. */
  close(): Promise<void>;
}

/** An input's header, and how to read its rows from any line on. */
interface Opened extends Pick<Source, 'header' | 'format'> {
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
  const table = region ? rowsInRegion(source, input, region, report) : source;
  const isChecked = header.rows === 'sites' && !options.anyOrder;
  const batches = isChecked ? distinctSites(table.batches, file) : table.batches;
  return { file, format, header, batches, close: () => closeInput(input) };
}

async function openText(input: Input, options: ReadOptions): Promise<Omit<Source, 'file' | 'close'>> {
  refuseOtherKinds(input, 'counts on sites');
  input.allowReuse?.();
  const lines = LineReader.of(input);
  const opened = await readHead(input, lines, options);
  const { header, format } = opened;
  const { region, report } = options;
  const indexed = region && format !== 'empty' ? await seekRegion(input, region, report) : undefined;
  if (indexed) await lines.close();
  return { format, header, batches: opened.parse(indexed ?? lines) };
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
  if (hasRow && options.writtenBy !== undefined)
    throw new InputError(`is not a site table; give the output of ${options.writtenBy}`, { file: input.name });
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
