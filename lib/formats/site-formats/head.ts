// Works out from the start of another tool's per-site file how to read its rows.
import { InputError } from '../../io/errors.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { parseCode } from '../../table/codes.js';
import type { Meta } from '../../table/header.js';
import { looseName } from '../side-files/cells.js';
import { areNames, cellsIn, type Dialect, dialectOf, rowNamesNote } from '../text/dialect.js';
import { LineReader } from '../text/line-reader.js';
import type { Separator } from '../text/split.js';
import { isShareFiller } from './agreement.js';
import { headerProblem } from './column-roles.js';
import { mergesStrands } from './columns.js';
import { codeInFileName } from './file-names.js';
import { type Layout, LAYOUTS, type SiteFormat } from './layouts.js';
import { type NamedColumns, namedLayout } from './named-columns.js';
import { isLeadingLine, PREVIEW_ROWS, RowParser, type SiteFile, type SiteParsing } from './parse.js';
import { recogniseFormat } from './recognise.js';

export interface HeadOptions extends SiteParsing {
  /** The format that the user named, which is then not guessed. A site table is always known by its header. */
  readonly format?: SiteFormat;
  /** The columns that the user named, which take the place of any format. */
  readonly columns?: NamedColumns;
  /** Only positions matter, so the output of motif-bed will do. */
  readonly needsNoCounts?: boolean;
}

export interface SiteHead {
  readonly format: SiteFormat | 'columns';
  readonly file: SiteFile;
  readonly meta: readonly Meta[];
}

/** The lines that a format is judged by. */
interface Start {
  readonly file: string;
  readonly headerLine: string | undefined;
  readonly names: readonly string[];
  readonly rowLines: readonly string[];
  readonly dialect: Dialect | undefined;
}

/** `lines` is on the first line below `leading`, and is left just before the first row. */
export async function readSiteHead(
  lines: LineReader,
  path: string,
  leading: readonly string[],
  options: HeadOptions,
): Promise<SiteHead> {
  const { report, context } = options;
  const start = await readStart(lines, leading, report);
  const { format, layout, isGuessed } = chooseLayout(start, lines, leading, options);
  if (format === 'motif-bed' && isGuessed && !options.needsNoCounts)
    lines.fail('is a BED6 with no read counts; give a per-site file of man 5 site-formats');
  report.info(`${lines.file}: reading ${layout.title}`);
  if (layout.caveat) report.warn(`${lines.file}: ${layout.caveat}`);

  const isStrict = isGuessed && (layout.total !== undefined || !isShareFiller(rowsOf(start), layout));
  const file = siteFileOf(start, layout, isStrict, codeOfFile(format, layout, start, path));
  const problem = format === 'columns' ? undefined : namesProblem(start, file);
  if (problem && isGuessed)
    throw new InputError(`is not in a known format: ${problem}; give pileup-merge --columns`, { file: lines.file });
  if (problem) report.warn(`${lines.file}: ${problem}; check --format`);

  lines.unread();
  lines.splitOn(file.separator);
  lines.next();
  if (lines.count < layout.leastFields) lines.expectFields(layout.leastFields, layout.title);
  const meta: Meta[] = [];
  if (mergesStrands(lines, layout)) meta.push(['strands', 'merged']);
  if (context && layout.context) meta.push(['context', context]);
  lines.unread();
  return { format, file, meta };
}

/** Leaves the reader on the first row. */
async function readStart(lines: LineReader, leading: readonly string[], report: Reporter): Promise<Start> {
  const ahead = (await lines.lookAhead()).slice(0, PREVIEW_ROWS);
  lines.next();
  const hasOwnHeader =
    ahead.length > 1 && isHeaderLike(ahead[0]) && !isHeaderLike(ahead[1]) && !isLeadingLine(ahead[1]);
  if (hasOwnHeader) await lines.nextLine();
  const headerLine = hasOwnHeader ? ahead[0] : leading.findLast((line) => !/^(##|track\s|browser\s)/.test(line));
  const below = ahead.slice(Number(hasOwnHeader));
  const nextHead = below.findIndex((line) => isLeadingLine(line) || line === headerLine);
  const rowLines = nextHead > 0 ? below.slice(0, nextHead) : below;
  // R's write.csv and pandas give the names of the rows an empty heading.
  const [, delimiter] = /^(?:"")?([\t,;])/.exec(headerLine ?? '') ?? [];
  if (delimiter && headerLine) {
    const names = cellsIn(headerLine, delimiter).slice(1);
    return { file: lines.file, headerLine, names, rowLines, dialect: { delimiter, hasRowNames: true } };
  }
  const dialect = neededDialect(headerLine?.startsWith('#') === false ? [headerLine] : [], rowLines);
  if (dialect?.hasRowNames) report.note(rowNamesNote(lines.file));
  const names = headerLine === undefined ? [] : cellsOf(headerLine.replace(/^#\s*/, ''), dialect ?? 'blanks');
  return { file: lines.file, headerLine, names, rowLines, dialect };
}

function isHeaderLike(line: string): boolean {
  const words = line.replaceAll('"', '').split(/[\s,;]+/);
  return words.length >= 4 && areNames(words);
}

/** Undefined if splitting on blanks will do, which is far faster. ENCODE quotes a name, which is not used. */
function neededDialect(header: readonly string[], rowLines: readonly string[]): Dialect | undefined {
  const dialect = dialectOf([...header, ...rowLines]) ?? dialectOf(rowLines);
  if (!dialect || dialect.hasRowNames || dialect.delimiter.trim() !== '') return dialect;
  const cells = cellsOf(rowLines[0], 'blanks');
  return cells.some((cell, field) => cell.startsWith('"') && (field !== 3 || cells.length < 11)) ? dialect : undefined;
}

function cellsOf(line: string, separator: Separator): string[] {
  if (typeof separator === 'object') return cellsIn(line, separator.delimiter);
  return separator === 'tab' ? line.split('\t') : line.trim().split(/[ \t]+/);
}

function rowOf(line: string, separator: Separator): string[] {
  return cellsOf(line, separator).slice(typeof separator === 'object' && separator.hasRowNames ? 1 : 0);
}

const rowsOf = ({ rowLines, dialect }: Start): string[][] => rowLines.map((line) => rowOf(line, dialect ?? 'blanks'));

function separatorOf({ dialect, rowLines: [first] }: Start, emptyCells: Layout['emptyCells']): Separator {
  const hasOnlyTabs = first.includes('\t') && !/(^|\t) | (\t|$)|\d \d/.test(first);
  return dialect ?? (emptyCells === 'anywhere' && hasOnlyTabs ? 'tab' : 'blanks');
}

function siteFileOf(start: Start, layout: Layout, isStrict: boolean, code: string): SiteFile {
  const separator = separatorOf(start, layout.emptyCells);
  const fieldCount = rowOf(start.rowLines[0], separator).length;
  return { layout, separator, fieldCount, headerLine: start.headerLine, isStrict, code };
}

/** A comment of another width than the rows is no header. */
function namesProblem({ names }: Start, { fieldCount, layout }: SiteFile): string | undefined {
  return names.length === fieldCount ? headerProblem(names, layout) : undefined;
}

function chooseLayout(
  start: Start,
  lines: LineReader,
  leading: readonly string[],
  { format, columns, report }: HeadOptions,
): { format: SiteHead['format']; layout: Layout; isGuessed: boolean } {
  const { file, names, rowLines, dialect, headerLine } = start;
  if (columns) {
    const separator = separatorOf(start, 'anywhere');
    const width = rowOf(rowLines[0], separator).length;
    const own = dialect ? names : cellsOf(headerLine?.replace(/^#\s*/, '') ?? '', separator);
    const layout = namedLayout(columns, { file, width, columns: own.length === width ? own : [] });
    return { format: 'columns', layout, isGuessed: false };
  }
  if (format) return { format, layout: LAYOUTS[format], isGuessed: false };
  const preview = { file, leading, rows: rowsOf(start), header: names.map(looseName).join('\t') };
  const guess = recogniseFormat(preview, lines.place, (candidate) => trialProblem(start, LAYOUTS[candidate]), report);
  return { format: guess, layout: LAYOUTS[guess], isGuessed: true };
}

/** Reads the first rows as the whole file would be read. */
function trialProblem(start: Start, layout: Layout): string | undefined {
  const file = siteFileOf(start, layout, true, 'm');
  const lines = new LineReader([], start.file);
  lines.line = NaN;
  lines.load(Buffer.from(`${start.rowLines.join('\n')}\n`));
  const parser = new RowParser(lines, file, { report: silentReporter, anyOrder: true });
  try {
    while (lines.next()) parser.parseBlock();
    return namesProblem(start, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.slice(`${start.file}: `.length).split(';')[0];
  }
}

function codeOfFile(format: SiteHead['format'], layout: Layout, { names }: Start, path: string): string {
  const inHeader = format === 'quant' ? names.at(layout.mod.field)?.replace(/^num_/, '') : undefined;
  return layout.fixedCode ?? (inHeader === undefined ? (codeInFileName(path) ?? 'm') : parseCode(inHeader));
}
