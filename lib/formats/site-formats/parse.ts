// Parses other programs' per-site files into batches, by their layouts.
import { placeText, quote } from '../../io/errors.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import { allocateBatch, type Batch, type Batches, filterRows, NO_STRAND } from '../../table/batch.js';
import { CODE_OF_LABEL, parseCode } from '../../table/codes.js';
import { Names } from '../../table/names.js';
import { OrderCheck } from '../../table/order.js';
import { withoutStrands } from '../../table/strandless.js';
import { isTrackLine } from '../any-table/table-rows.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { parseBlocks, RowBlock } from '../text/row-block.js';
import type { Separator } from '../text/split.js';
import { countsAddUp, findDisagreement } from './agreement.js';
import { readCounts, readPositions, strandOf } from './columns.js';
import { type Context, contextOf, CONTEXTS } from './context.js';
import { splitGroups } from './cpg-groups.js';
import { BEDMETHYL_DETAILS, type Layout, LAYOUTS } from './layouts.js';

export interface SiteFile {
  readonly layout: Layout;
  /** A row that contradicts itself is an error, because it shows that the layout was guessed wrongly. */
  readonly isStrict: boolean;
  readonly separator: Separator;
  readonly headerLine: string | undefined;
  /** The number of fields in its first row. */
  readonly fieldCount: number;
  /** The code of rows that state none. */
  readonly code: string;
}

export interface SiteParsing {
  readonly report: Reporter;
  /** Keep only rows in this context. */
  readonly context?: Context;
  /** Follow mod and valid with `BEDMETHYL_DETAILS`. */
  readonly details?: boolean;
  /** Rows may come in any order, for a caller that sorts them. */
  readonly anyOrder?: boolean;
}

/** Enough to tell formats apart. Every later row is still checked as it is read. */
export const PREVIEW_ROWS = 200;
const UNKNOWN_CONTEXT = CONTEXTS.length;
const DUPLEX_PATTERN = /^[^,]+,[^,]+,[ACGT]$/;

/** Lines that may stand above the rows: comments, track lines and column names. */
export function isLeadingLine(line: string): boolean {
  return /^(#|track\s|browser\s|"?(chr|chrom|chromosome|chrBase|contig|seqnames?)"?[\s,;]+"?[a-z]{2})/i.test(line);
}

export function parseSiteFile(lines: LineReader, file: SiteFile, options: SiteParsing): Batches {
  async function* batches(): Batches {
    const parser = new RowParser(lines, file, options);
    yield* parseBlocks(lines, () => parser.parseBlock());
    parser.reportContexts();
    lines.warnIfCutOff(options.report);
  }
  // modalysis's pileup drops the strand column, and so lists a position twice where both strands have calls.
  const hasLostStrands = file.layout === LAYOUTS.modalysis && file.fieldCount === file.layout.leastFields;
  // Reads that end within a group of CpGs make a shorter group, which shares CpGs with the whole one.
  return hasLostStrands || file.layout.groups ? withoutStrands(batches()) : batches();
}

export class RowParser {
  private readonly names = new Names();
  private readonly order = new OrderCheck();
  private readonly chroms = new FieldCache((text) => text);
  private readonly nameIds = new FieldCache((text) => this.names.idOf(this.nameOf(text)));
  private readonly strands = new FieldCache((text) => this.strandOf(text));
  private readonly contexts = new FieldCache((text) => this.contextIdOf(text));
  private readonly contextsSeen = new Set<Context>();
  private rowsChecked = 0;
  private hasDisagreed = false;

  constructor(
    private readonly lines: LineReader,
    private readonly file: SiteFile,
    private readonly options: SiteParsing,
  ) {
    lines.splitOn(file.separator);
  }

  /** The reader's current line, and the rows like it that follow. */
  parseBlock(): Batch | undefined {
    const { lines, names } = this;
    const { layout, fieldCount, code } = this.file;
    if (lines.isComment || this.isRepeatedHead()) return undefined;
    if (layout.emptyCells !== 'at the end' || lines.count < layout.leastFields)
      lines.expectFields(fieldCount, 'the first');
    const rows = new RowBlock(lines, layout.chrom);
    const chrom = this.chroms.get(lines, layout.chrom);
    const width = this.options.details ? 2 + BEDMETHYL_DETAILS.length : 2;
    const batch = allocateBatch({ chrom, length: rows.length, names: names.list, width, texts: [] });

    readPositions(rows, layout, batch);
    readCounts(rows, layout, batch);
    this.checkAgreement(rows, batch);
    if (layout.strand) rows.labels(layout.strand.field, this.strands, batch.strand);
    else batch.strand.fill(NO_STRAND);
    if (layout.code) rows.labels(layout.code.field, this.nameIds, batch.name);
    else batch.name.fill(names.idOf(code));
    const disorder = this.options.anyOrder ? undefined : this.order.firstProblem(batch);
    if (disorder) rows.at(disorder.row).fail(`${disorder.problem}; pileup-merge sorts, so read the file through it`);
    const sites = layout.groups ? splitGroups(rows, layout.groups, batch) : batch;
    const kept = layout.context ? this.inContext(rows, layout.context.field, sites) : sites;
    rows.finish();
    return kept;
  }

  reportContexts(): void {
    const { report, context } = this.options;
    const { file } = this.lines;
    if (context === undefined) {
      const mixed = [...this.contextsSeen].sort().join(', ');
      if (this.contextsSeen.size > 1)
        report.warn(`${file}: mixes the contexts ${mixed}; pileup-merge --context picks one`);
    } else if (this.file.layout.context === undefined) {
      report.warn(`${file}: ${this.file.layout.title} states no contexts, so --context kept all its rows`);
    } else if (this.contextsSeen.size > 0 && !this.contextsSeen.has(context)) {
      report.warn(`${file}: has no row in the ${context} context, only in ${[...this.contextsSeen].sort().join(', ')}`);
    }
  }

  /** Files that were joined with cat have the track line or the header of each. */
  private isRepeatedHead(): boolean {
    const { lines } = this;
    const { layout, headerLine } = this.file;
    if (lines.isDigits(layout.position)) return false;
    const text = lines.lineText();
    return text === headerLine || isTrackLine(text) || (headerLine === undefined && isLeadingLine(text));
  }

  private checkAgreement(rows: RowBlock, batch: Batch): void {
    const { layout, isStrict } = this.file;
    // Counts that add up cannot be refuted, and a share that is merely stale shows in the first rows.
    const isPastStart = this.rowsChecked >= PREVIEW_ROWS;
    this.rowsChecked += batch.length;
    if (isPastStart && countsAddUp(rows, layout, batch)) return;
    const found = findDisagreement(rows, layout, batch);
    if (!found) return;
    const row = rows.at(found.row);
    if (isStrict && found.refutesLayout) {
      const remedy = 'give pileup-merge --columns, or --format to trust the counts';
      row.fail(`${found.problem}, so the format is not ${layout.title}; ${remedy}`);
    }
    if (this.hasDisagreed) return;
    this.hasDisagreed = true;
    this.options.report.warn(
      `${placeText(row.place)}: ${found.problem}; the counts are used, and later rows like it are not reported`,
    );
  }

  private inContext(rows: RowBlock, field: number, batch: Batch): Batch | undefined {
    const { context, report } = this.options;
    const { file } = this.lines;
    const ids = new Uint8Array(batch.length);
    rows.labels(field, this.contexts, ids);
    if (context === undefined) return batch;
    const wanted = CONTEXTS.indexOf(context);
    const kept = filterRows(batch, (row) => ids[row] === wanted);
    const unknown = ids.filter((id) => id === UNKNOWN_CONTEXT).length;
    const loss = { of: `rows of ${file}`, what: 'rows whose context cannot be told', remedy: 'leave out --context' };
    skipOutOf(report, loss, unknown, batch.length);
    report.skip(`rows outside the ${context} context`, batch.length - unknown - (kept?.length ?? 0));
    return kept;
  }

  private strandOf(text: string): number {
    const { field = 0, symbols = '' } = this.file.layout.strand ?? {};
    const strand = strandOf(text, symbols);
    return strand >= 0 ? strand : this.lines.failField(field, `a strand (one of ${symbols})`);
  }

  private nameOf(text: string): string {
    const as = this.file.layout.code?.as;
    if (as === 'label') return CODE_OF_LABEL.get(text) ?? this.file.code;
    if (DUPLEX_PATTERN.test(text)) {
      this.lines.fail(
        `${quote(text)} is a duplex pattern from a hemi pileup, not a modification; use an ordinary pileup`,
      );
    }
    return as === 'either' ? parseCode(text) : text;
  }

  private contextIdOf(text: string): number {
    const { file, options, lines } = this;
    const context = contextOf(text, file.layout.context?.style);
    if (context) this.contextsSeen.add(context);
    else if (options.context === undefined && /^[ACGT]{5,}$/.test(text))
      options.report.warn(`${lines.file}: its contexts cannot be told from so many letters, so it may mix them`);
    return context ? CONTEXTS.indexOf(context) : UNKNOWN_CONTEXT;
  }
}
