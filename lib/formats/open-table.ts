// Opens one input of any format as a table.
import { InputError } from '../io/errors.js';
import { closeInput, type Input, type InputOptions, openInput } from '../io/read/input.js';
import type { Batches } from '../table/batch.js';
import {
  checkSampleCount,
  columnName,
  columnsProblem,
  FIXED_COLUMNS,
  type Header,
  samplesOf,
  type Table,
} from '../table/header.js';
import { distinctSites } from '../table/order.js';
import type { Region } from '../table/region.js';
import { isArrow } from './arrow/messages.js';
import { parseArrowTable } from './arrow/parse.js';
import { rowsInRegion } from './rows-in-region.js';
import { BEDMETHYL_FIELDS } from './site-exports/bedmethyl.js';
import { codeInFileName, sampleNameOf } from './site-formats/file-names.js';
import { type HeadOptions, readSiteHead, type SiteHead } from './site-formats/head.js';
import { isLeadingLine, parseSiteFile } from './site-formats/parse.js';
import { parseSiteTable } from './site-table/parse.js';
import { interpretMeta, isHeaderLine, isVersionLine, parseMetaLines } from './site-table/preamble.js';
import { guessRowKind, rowSizesIn } from './site-table/row-kind.js';
import { seekRegion } from './tabix/seek.js';
import { refuseOtherKinds } from './text/file-kinds.js';
import { LineReader } from './text/line-reader.js';

export interface ReadOptions extends HeadOptions, InputOptions {
  readonly region?: Region;
  /** The tool whose table is needed, where a file of methylation calls cannot serve. */
  readonly writtenBy?: string;
}

export interface Source extends Table {
  /** What messages call the input. */
  readonly file: string;
  /** `empty`: there is no row, and nothing else that tells a format. */
  readonly format: SiteHead['format'] | 'table' | 'empty';
  /** The code of every row, if that is known before they are read. */
  readonly code?: string;
  /** Lets go of an input whose rows will not be read. */
  close(): Promise<void>;
}

/** An input's header, and how to read its rows from any line on. */
interface Opened extends Pick<Source, 'header' | 'format' | 'code'> {
  parse(lines: LineReader): Batches;
}

export async function openTable(path: string, options: ReadOptions): Promise<Source> {
  const input = await openInput(path, options);
  const file = input.name;
  const { region, report } = options;
  const source = isArrow(input.head)
    ? { format: 'table' as const, ...(await parseArrowTable(input, report)) }
    : await openText(input, options);
  const { header, format } = source;
  const code = 'code' in source ? source.code : undefined;
  const table = region ? rowsInRegion(source, input, region, report) : source;
  const isChecked = header.rows === 'sites' && !options.anyOrder;
  const batches = isChecked ? distinctSites(table.batches, file) : table.batches;
  return { file, format, code, header, batches, close: () => closeInput(input) };
}

async function openText(input: Input, options: ReadOptions): Promise<Omit<Source, 'file' | 'close'>> {
  refuseOtherKinds(input, 'counts on sites');
  input.allowReuse?.();
  const lines = LineReader.of(input);
  const opened = await readHead(input, lines, options);
  const { header, format, code } = opened;
  const { region, report } = options;
  const indexed = region && format !== 'empty' ? await seekRegion(input, region, report) : undefined;
  if (indexed) await lines.close();
  return { format, code, header, batches: opened.parse(indexed ?? lines) };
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
  const header: Header = { rows: rows ?? guessRowKind(rowSizesIn(input.head), input.name, report), meta, columns };
  const problem = columnsProblem(header);
  if (problem) lines.fail(problem);
  checkSampleCount(samplesOf(header).length);
  lines.needsFinalNewline = true;
  return { format: 'table', header, parse: (rowLines) => parseSiteTable(rowLines, header) };
}

async function siteFileHead(
  input: Input,
  lines: LineReader,
  leading: string[] | undefined,
  options: ReadOptions,
): Promise<Opened> {
  const sample = sampleNameOf(input.path);
  const fields = options.details ? BEDMETHYL_FIELDS : BEDMETHYL_FIELDS.slice(0, 2);
  const columns = fields.map((field) => columnName({ sample, field }));
  if (!leading) {
    // An empty shard has the label of the others.
    const header: Header = { rows: 'sites', meta: options.context ? [['context', options.context]] : [], columns };
    const code = codeInFileName(input.path) ?? 'm';
    return { format: 'empty', code, header, parse: (rowLines) => parseSiteTable(rowLines, header) };
  }
  const { format, file, meta } = await readSiteHead(lines, input.path, leading, options);
  return {
    format,
    code: file.layout.code ? undefined : file.code,
    header: { rows: 'sites', meta, columns },
    parse: (rowLines) => parseSiteFile(rowLines, file, options),
  };
}
