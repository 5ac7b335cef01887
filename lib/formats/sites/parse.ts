import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { allocateBatch, type Batch, type Batches, filterRows, NO_STRAND } from '../../table/batch.js';
import { CODE_OF_LABEL } from '../../table/codes.js';
import { Names } from '../../table/names.js';
import { OrderCheck } from '../../table/order.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { parseBlocks, RowBlock } from '../text/row-block.js';
import { readCounts, readPositions } from './columns.js';
import { type Context, contextOf } from './context.js';
import { BEDMETHYL_DETAILS, type Layout } from './layouts.js';

export interface SiteFile {
  readonly layout: Layout;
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

const DUPLEX_PATTERN = /^[^,]+,[^,]+,[ACGT]$/;

export async function* parseSiteFile(lines: LineReader, file: SiteFile, options: SiteParsing): Batches {
  const parser = new RowParser(lines, file, options);
  lines.splitOn('blanks');
  yield* parseBlocks(lines, () => (lines.isComment ? undefined : parser.parseBlock()));
  parser.reportContexts();
  lines.warnIfCutOff(options.report);
}

class RowParser {
  private readonly names = new Names();
  private readonly order = new OrderCheck();
  private readonly chroms = new FieldCache((text) => text);
  private readonly nameIds = new FieldCache((text) => this.names.idOf(this.nameOf(text)));
  private readonly strands = new FieldCache((text) => this.strandOf(text));
  private readonly isWantedContext = new FieldCache((text) => Number(this.wantsContext(text)));
  private readonly contextsSeen = new Set<Context>();
  private otherContextRows = 0;

  constructor(
    private readonly lines: LineReader,
    private readonly file: SiteFile,
    private readonly options: SiteParsing,
  ) {}

  parseBlock(): Batch | undefined {
    const { lines, names } = this;
    const { layout, fieldCount, code } = this.file;
    lines.expectFields(fieldCount, 'the first');
    const rows = new RowBlock(lines, layout.chrom);
    const chrom = this.chroms.get(lines, layout.chrom);
    const width = this.options.details ? 2 + BEDMETHYL_DETAILS.length : 2;
    const batch = allocateBatch({ chrom, length: rows.length, names: names.list, width, texts: [] });

    readPositions(rows, layout, batch);
    readCounts(rows, layout, batch);
    if (layout.strand) rows.labels(layout.strand.field, this.strands, batch.strand);
    else batch.strand.fill(NO_STRAND);
    if (layout.code) rows.labels(layout.code.field, this.nameIds, batch.name);
    else batch.name.fill(names.idOf(code));
    const disorder = this.options.anyOrder ? undefined : this.order.firstProblem(batch);
    if (disorder) rows.at(disorder.row).fail(`${disorder.problem}; pileup-merge sorts, so read the file through it`);
    const kept = layout.context === undefined ? batch : this.inContext(rows, layout.context, batch);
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
    } else {
      report.skip(`rows outside the ${context} context`, this.otherContextRows);
    }
  }

  private inContext(rows: RowBlock, field: number, batch: Batch): Batch | undefined {
    const isWanted = new Uint8Array(batch.length);
    rows.labels(field, this.isWantedContext, isWanted);
    const kept = filterRows(batch, (row) => isWanted[row] === 1);
    this.otherContextRows += batch.length - (kept?.length ?? 0);
    return kept;
  }

  private strandOf(text: string): number {
    const { field = 0, symbols = '' } = this.file.layout.strand ?? {};
    const strand = text.length === 1 ? symbols.indexOf(text) : -1;
    return strand >= 0 ? strand : this.lines.failField(field, `a strand (one of ${symbols})`);
  }

  private nameOf(text: string): string {
    if (this.file.layout.code?.as === 'label') return CODE_OF_LABEL.get(text) ?? this.file.code;
    if (DUPLEX_PATTERN.test(text)) {
      this.lines.fail(
        `${quote(text)} is a duplex pattern from a hemi pileup, not a modification; use an ordinary pileup`,
      );
    }
    return text;
  }

  private wantsContext(text: string): boolean {
    const wanted = this.options.context;
    const context = contextOf(text);
    if (context) this.contextsSeen.add(context);
    if (wanted && text.length > 3) this.lines.fail(`cannot tell the context from ${quote(text)}; leave out --context`);
    return wanted === undefined || context === wanted;
  }
}
