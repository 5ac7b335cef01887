import { InputError, type Place, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import type { Selection } from '../../table/clip.js';
import { MAX_POSITION } from '../../table/limits.js';
import { SpanSet } from '../../table/span-set.js';
import { parseDecimal } from '../text/numbers.js';
import { parseCells } from './cells.js';
import { forEachLine, opened, type Source } from './side-text.js';

/** Regions in file order. Held by column, as there may be millions. */
export class Regions {
  readonly contigs: string[] = [];
  /** Indexes into `contigs`. */
  readonly contig: number[] = [];
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly strand: number[] = [];
  /** The names of the columns after the third: the header's, else `name`, `score`, `strand`, `column_7`… */
  extraColumns: string[] = [];
  /** Those columns' cells. */
  extras: string[][] = [];
  hasHeader = false;

  constructor(readonly file: string) {}

  get length(): number {
    return this.start.length;
  }

  chromOf(region: number): string {
    return this.contigs[this.contig[region]];
  }

  /** The cell under `name`, or else in the fourth column. Undefined if the file has only three. */
  nameOf(region: number): string | undefined {
    const column = this.extraColumns.findIndex((title) => /^(region_)?name$/i.test(title));
    return this.extras.at(Math.max(0, column))?.[region];
  }

  /** Each contig's regions, in file order. */
  byContig(): Map<string, number[]> {
    const lists = this.contigs.map((): number[] => []);
    this.contig.forEach((contig, region) => lists[contig].push(region));
    return new Map(this.contigs.map((chrom, contig) => [chrom, lists[contig]]));
  }

  /** The positions covered. A region with a strand holds that strand, and rows that have none. */
  selection(): Selection {
    const setsOf = (regions: number[]): SpanSet[] =>
      [PLUS, MINUS, NO_STRAND].map((strand) => {
        const matching = regions.filter((region) => strandsAgree(strand, this.strand[region]));
        return new SpanSet(matching.map((region) => ({ start: this.start[region], end: this.end[region] })));
      });
    const sets = new Map([...this.byContig()].map(([chrom, regions]) => [chrom, setsOf(regions)]));
    return (chrom) => sets.get(chrom);
  }
}

export function strandsAgree(a: number, b: number): boolean {
  return a === b || a === NO_STRAND || b === NO_STRAND;
}

/** Reads BED3 or wider, in any order, with or without a header, separated by tabs, blanks, commas or semicolons. */
export function readRegions(source: Source, report: Reporter): Promise<Regions> {
  return parseRegions(source, report, (line) => line);
}

/** As `readRegions`, but also UCSC's table cpgIslandExt, which starts with a column `bin`. */
export function readIslands(path: string, report: Reporter): Promise<Regions> {
  return parseRegions(path, report, (line) => line.replace(/^"?(#?"?bin|\d+)"?[\t,;](?="?[a-z])/i, ''));
}

async function parseRegions(source: Source, report: Reporter, edit: (line: string) => string): Promise<Regions> {
  const input = await opened(source);
  const parser = new RegionParser(new Regions(input.name), report);
  await forEachLine(input, report, (text, place) => {
    const line = edit(text);
    if (/^[\s,;"]*$|^(track|browser)\s/.test(line)) return;
    const delimiter = line.includes('\t') ? '\t' : /^[^\s,;]+\s*([,;])/.exec(line)?.[1];
    if (delimiter !== undefined && /(^|[\t,;])\s*"/.test(line) && !line.startsWith('#')) {
      const [{ cells }] = parseCells(line, delimiter, place.file);
      parser.addLine(cells, place);
    } else {
      parser.addLine(splitPlain(line, delimiter), place);
    }
  });
  if (parser.regions.length === 0) throw new InputError('has no regions', { file: input.name });
  return parser.regions;
}

/** Blanks may separate the first three fields. A name then runs to the next tab, as in `chr1 10 20 CpG: 47`. */
function splitPlain(line: string, delimiter: string | undefined): string[] {
  const match = delimiter === ',' || delimiter === ';' ? null : /^\s*(\S+)\s+(\d\S*)\s+(\d\S*)(?:\s(.*))?$/.exec(line);
  if (!match)
    return line
      .trim()
      .split(delimiter ?? /\s+/)
      .map((cell) => cell.trim());
  const rest = match.at(4) ?? '';
  const isBed6 = delimiter === undefined && /^\s*\S+\s+[\d.]+\s+[+.-](\s|$)/.test(rest);
  const extras = isBed6 ? rest.trim().split(/\s+/) : rest.trim() === '' ? [] : rest.split('\t');
  return [match[1], match[2], match[3], ...extras.map((cell) => cell.trim())];
}

const BED_NAMES = ['name', 'score', 'strand'];
const STRANDS = new Map([['+', PLUS], ['-', MINUS]]); // prettier-ignore

class RegionParser {
  private readonly contigIds = new Map<string, number>();
  private header: readonly string[] = [];
  private strandColumn = 5;
  /** A line above the first region that is neither a comment nor a header. A header below it shows it to be a title. */
  private strayLine: InputError | undefined;

  constructor(
    readonly regions: Regions,
    private readonly report: Reporter,
  ) {}

  addLine(cells: readonly string[], place: Place): void {
    const isComment = cells[0].startsWith('#');
    const isAboveRows = this.regions.length === 0;
    if (isAboveRows && cells.length >= 3 && /start|begin|from/i.test(cells[1]) && /end|stop|to/i.test(cells[2])) {
      this.setHeader(cells);
    } else if (isComment) {
      return;
    } else if (isAboveRows && cells.slice(1, 3).every((cell) => Number.isNaN(parseDecimal(cell)))) {
      this.strayLine ??= new InputError(
        `${quote(cells.join(' '))} is neither a region nor a header of chrom, start and end`,
        place,
      );
    } else {
      if (this.strayLine) throw this.strayLine;
      this.addRegion(cells, place);
    }
  }

  private setHeader(cells: readonly string[]): void {
    this.header = cells;
    this.regions.hasHeader = true;
    this.strayLine = undefined;
    this.strandColumn = cells.findIndex((cell) => /^(region_)?strand$/i.test(cell));
    this.widenTo(cells.findLastIndex((cell) => cell !== '') + 1);
  }

  private addRegion(cells: readonly string[], place: Place): void {
    const { regions } = this;
    const chrom = cells[0];
    const start = parsePosition(cells.at(1), 'start', place);
    const end = parsePosition(cells.at(2), 'end', place);
    if (end < start) throw new InputError(`the region ends at ${end}, before its start at ${start}`, place);
    if (end === start) this.report.warn(`${place.file}: has regions of no length; BED is 0-based and half-open`);
    if (cells.some((cell) => cell.includes('\t'))) throw new InputError('a cell holds a tab', place);

    this.widenTo(cells.findLastIndex((cell) => cell !== '') + 1);
    if (!this.contigIds.has(chrom)) this.contigIds.set(chrom, regions.contigs.push(chrom) - 1);
    regions.contig.push(this.contigIds.get(chrom) ?? 0);
    regions.start.push(start);
    regions.end.push(end);
    regions.strand.push(STRANDS.get(cells[this.strandColumn]) ?? NO_STRAND);
    regions.extras.forEach((column, index) => column.push(cells.at(3 + index) || '.'));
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

export function parsePosition(cell: string | undefined, what: string, place: Place): number {
  if (cell === undefined) throw new InputError('a region needs a contig, a start and an end', place);
  // `1e+05` is R's way with a round number. `1.23E+08` is a spreadsheet's, and has lost digits; `1.000` could be 1000.
  const value = /^(\d+|\d(\.\d+)?e\+\d+)$/.test(cell) ? Number(cell) : NaN;
  if (Number.isInteger(value) && value <= MAX_POSITION) return value;
  throw new InputError(`the ${what} ${quote(cell)} is not a plain whole number from 0 to ${MAX_POSITION}`, place);
}
