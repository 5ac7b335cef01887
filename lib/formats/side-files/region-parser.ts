// Parses the lines of a regions file, in each of the ways that people and programs write one.
import { InputError, type Place, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { firstBaseUnder, NO_BASE_ZERO } from '../popgen/one-based.js';
import { cellsIn, haveRowNames, rowNamesNote } from '../text/dialect.js';
import { looseName, parseCells } from './cells.js';
import { parsePosition } from './position.js';
import type { Regions } from './regions.js';

const BED_NAMES = ['name', 'score', 'strand'];
const POSITION_NAMES = [/^(chr|chrom|chromosome|contig|seqnames?)$/, /^(chrom_?)?start$/, /^(chrom_?)?(end|stop)$/];
const BED_STRANDS = new Map([['+', PLUS], ['-', MINUS]]); // prettier-ignore
/** Under a header that says so, BioMart's numbers and a word processor's minus signs are strands too. */
const NAMED_STRANDS: readonly (readonly [RegExp, number])[] = [
  [/^(\+|\+?1|plus|forward)$/i, PLUS],
  [/^([-−–]1?|minus|reverse)$/i, MINUS],
  [/^([.*?0]|NA|both|)$/i, NO_STRAND],
];

/** Blanks may separate the first three fields. A name then runs to the next tab, as in `chr1 10 20 CpG: 47`. */
function splitOnBlanks(line: string): string[] | undefined {
  const match = /^\s*(\S+)\s+(\d\S*)\s+(\d\S*)(?:\s(.*))?$/.exec(line);
  // Between tabs, `30 000` is one number, and must not pass for 30.
  if (!match || /^[^\t]*\t([^\t]*\t)?\s*\d{1,3}[^\S\t]\d{3}\b/.test(line)) return undefined;
  const rest = match.at(4) ?? '';
  const isBed6 = !line.includes('\t') && /^\s*\S+\s+[\d.]+\s+[+.-](\s|$)/.test(rest);
  const extras = isBed6 ? rest.trim().split(/\s+/) : rest.trim() === '' ? [] : rest.split('\t');
  return [match[1], match[2], match[3], ...extras.map((cell) => cell.trim())];
}

/** UCSC's tables, such as cpgIslandExt.txt, have no header and start with a column `bin`. */
function withoutBin(cells: readonly string[]): readonly string[] {
  const [bin, chrom = '', start = '', end = ''] = cells;
  return /^[a-z]/i.test(chrom) && [bin, start, end].every((cell) => /^\d+$/.test(cell)) ? cells.slice(1) : cells;
}

export class RegionParser {
  private readonly contigIds = new Map<string, number>();
  private header: readonly string[] = [];
  /** Where a header has the positions elsewhere than first, the file's column for each of ours. */
  private order: readonly number[] | undefined;
  private strandColumn = 5;
  private widthColumn = -1;
  private firstBase = 0;
  /** A line above the first region that is neither a comment nor a header. A header below it shows it to be a title. */
  private strayLine: InputError | undefined;
  private headerLine: string | undefined;
  /** Rows are held back while all of them seem to start with a name that the header lacks, as R writes them. */
  private held: { cells: readonly string[]; place: Place }[] | undefined;

  constructor(
    private readonly regions: Regions,
    private readonly report: Reporter,
  ) {}

  addLine(line: string, place: Place): void {
    if (/^[\s,;"]*$|^(track\s|browser\s|sep=.$)/.test(line)) return;
    if (line === this.headerLine) return;
    const cells = this.split(line, place);
    const isAboveRows = this.regions.length === 0 && !this.held?.length;
    if (isAboveRows && this.takeHeader(cells)) {
      this.headerLine = line;
      this.held = line.startsWith('#') ? undefined : [];
    } else if (!cells[0].startsWith('#')) {
      if (this.held && this.seemsNamed(cells)) this.held.push({ cells, place });
      else this.release(false).addRow(this.regions.hasHeader ? cells : withoutBin(cells), place);
    }
  }

  finish(): Regions {
    const rows = this.held?.map(({ cells }) => cells) ?? [];
    this.release(haveRowNames(this.header, rows));
    if (this.strayLine) throw this.strayLine;
    return this.regions;
  }

  private seemsNamed(cells: readonly string[]): boolean {
    const [, start, end] = this.inOrder(cells.slice(1)).map(Number);
    return cells.length === this.header.length + 1 && start <= end;
  }

  private release(areNamed: boolean): this {
    const { held = [] } = this;
    this.held = undefined;
    if (areNamed) this.report.note(rowNamesNote(this.regions.file));
    for (const { cells, place } of held) this.addRow(cells.slice(Number(areNamed)), place);
    return this;
  }

  private inOrder(cells: readonly string[]): readonly string[] {
    return this.order?.map((column) => cells.at(column) ?? '') ?? cells;
  }

  private addRow(cells: readonly string[], place: Place): void {
    const ordered = this.inOrder(cells);
    const isAboveRows = this.regions.length === 0;
    if (isAboveRows && !ordered.slice(1, 3).some((cell) => /^[-+]?\d/.test(cell))) {
      const problem = `${quote(cells.join(' '))} is neither a region nor a header of chrom, start and end`;
      this.strayLine ??= new InputError(problem, place);
      return;
    }
    if (this.strayLine) throw this.strayLine;
    this.addRegion(ordered, place);
  }

  private split(line: string, { file, line: number }: Place): readonly string[] {
    const delimiter = line.includes('\t') ? '\t' : /^("[^"]*"|[^\s,;]*)\s*([,;])/.exec(line)?.[2];
    if (delimiter === undefined && line.startsWith('"')) return cellsIn(line, ' ');
    if (delimiter !== undefined && /(^|[\t,;])\s*"/.test(line) && !line.startsWith('#'))
      return parseCells(line, delimiter, file, number).at(0)?.cells ?? [''];
    const cells = (delimiter === undefined ? line.trim().split(/\s+/) : line.split(delimiter)).map((cell) =>
      cell.trim(),
    );
    const isSplit =
      delimiter === undefined
        ? cells.length === this.header.length || (this.held !== undefined && this.seemsNamed(cells))
        : delimiter !== '\t' || !cells.slice(0, 3).some((cell) => /\s/.test(cell));
    return isSplit || this.order ? cells : (splitOnBlanks(line) ?? cells);
  }

  private takeHeader(cells: readonly string[]): boolean {
    const isBed = cells.length >= 3 && /start|begin|from/i.test(cells[1]) && /end|stop|to/i.test(cells[2]);
    const named = POSITION_NAMES.map((name) => cells.findIndex((cell) => name.test(looseName(cell))));
    if (!isBed && (named.includes(-1) || cells[0] === '#')) return false;
    const isElsewhere = !named.includes(-1) && named.some((column, ours) => column !== ours);
    this.order = isElsewhere ? [...new Set([...named, ...cells.keys()])] : undefined;
    this.header = this.order?.map((column) => cells[column].replace(/^#/, '')) ?? cells;
    this.regions.hasHeader = true;
    this.strayLine = undefined;
    this.firstBase = firstBaseUnder(cells.join('\t'), this.regions.file, this.report);
    this.strandColumn = this.header.findIndex((cell) => /^(region_)?strand$/i.test(cell));
    this.widthColumn = this.header.indexOf('width');
    this.widenTo(this.header.findLastIndex((cell) => cell !== '') + 1);
    return true;
  }

  private addRegion(cells: readonly string[], place: Place): void {
    const { regions, report } = this;
    const chrom = cells[0];
    const start = parsePosition(cells.at(1), 'start', place) - this.firstBase;
    if (start < 0) throw new InputError(NO_BASE_ZERO, place);
    const end = parsePosition(cells.at(2), 'end', place);
    if (chrom === '') throw new InputError('the region has no contig', place);
    if (end < start) throw new InputError(`the region ends at ${end}, before its start at ${start}`, place);
    if (end === start) report.warn(`${place.file}: has regions of no length; BED is 0-based and half-open`);
    if (this.widthColumn > 0 && Number(cells[this.widthColumn]) === end - start + 1)
      report.warn(`${place.file}: its widths show 1-based starts, but they are read as 0-based; subtract 1 from them`);
    if (cells.some((cell) => cell.includes('\t'))) throw new InputError('a cell holds a tab', place);

    this.widenTo(cells.findLastIndex((cell) => cell !== '') + 1);
    if (!this.contigIds.has(chrom)) this.contigIds.set(chrom, regions.contigs.push(chrom) - 1);
    regions.contig.push(this.contigIds.get(chrom) ?? 0);
    regions.start.push(start);
    regions.end.push(end);
    regions.strand.push(this.strandColumn < 0 ? NO_STRAND : this.strandOf(cells.at(this.strandColumn) ?? '', place));
    regions.extras.forEach((column, index) => column.push(cells.at(3 + index) || '.'));
  }

  private strandOf(cell: string, place: Place): number {
    const usual = BED_STRANDS.get(cell);
    if (usual !== undefined || !this.regions.hasHeader) return usual ?? NO_STRAND;
    const named = NAMED_STRANDS.find(([pattern]) => pattern.test(cell));
    if (!named) throw new InputError(`the strand ${quote(cell)} is not +, - or .`, place);
    return named[1];
  }

  private widenTo(width: number): void {
    const { extraColumns, extras, length } = this.regions;
    for (let column = 3 + extras.length; column < width; column++) {
      const named = this.header.length > 0 ? this.header.at(column) : BED_NAMES.at(column - 3);
      extraColumns.push(named || `column_${column + 1}`);
      extras.push(new Array<string>(length).fill('.'));
    }
  }
}
