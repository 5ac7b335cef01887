import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { MAX_POSITION } from '../../table/limits.js';
import { OrderCheck } from '../../table/order.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { type Context, contextOf } from './context.js';
import { BEDMETHYL_DETAILS, type Layout, Site } from './layouts.js';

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

// modbam2bed's and biomodal's words for column 4.
const CODE_OF_LABEL = new Map(
  Object.entries({
    '5mC': 'm', '5hmC': 'h', '5fC': 'f', '5caC': 'c', '6mA': 'a', '5hmU': 'g', '5fU': 'e', '5caU': 'b', '8oxoG': 'o',
    '4mC': '21839', mC: 'm', hmC: 'h', modC: 'C', modA: 'A', modT: 'T', modG: 'G',
  }),
); // prettier-ignore

const DUPLEX_PATTERN = /^[^,]+,[^,]+,[ACGT]$/;

export async function* parseSiteFile(lines: LineReader, file: SiteFile, options: SiteParsing): Batches {
  const parser = new RowParser(lines, file, options);
  try {
    lines.splitOn('blanks');
    while (await lines.fill()) {
      parser.parseBlock();
      yield* parser.builder.drain();
    }
    yield* parser.builder.finish();
    parser.reportContexts();
  } finally {
    await lines.close();
  }
}

class RowParser {
  readonly builder: BatchBuilder;
  private readonly site = new Site();
  private readonly order = new OrderCheck();
  private readonly chroms = new FieldCache((text) => text);
  private readonly nameIds = new FieldCache((text) => this.builder.names.idOf(this.nameOf(text)));
  private readonly isWantedContext = new FieldCache((text) => this.wantsContext(text));
  private readonly contextsSeen = new Set<Context>();
  private otherContextRows = 0;

  constructor(
    private readonly lines: LineReader,
    private readonly file: SiteFile,
    private readonly options: SiteParsing,
  ) {
    this.builder = new BatchBuilder(options.details ? 2 + BEDMETHYL_DETAILS.length : 2);
  }

  parseBlock(): void {
    const { lines, builder, site } = this;
    const { layout, fieldCount } = this.file;
    const { chromField = 0, code, contextField } = layout;
    const { anyOrder, details } = this.options;
    const fixedName = code ? 0 : builder.names.idOf(this.file.code);
    while (lines.next()) {
      if (lines.isComment) continue;
      lines.expectFields(fieldCount, 'the first');
      layout.read(lines, site);
      const { start, mod, valid } = site;
      if (mod > valid) lines.fail(`${mod} modified calls of ${valid} valid ones; is this really ${layout.title}?`);
      if (start >= MAX_POSITION) lines.fail(`the site ends past the limit of ${MAX_POSITION}`);
      if (contextField !== undefined && !this.isWantedContext.get(lines, contextField)) {
        this.otherContextRows++;
        continue;
      }
      const chrom = this.chroms.get(lines, chromField);
      const disorder = anyOrder ? undefined : this.order.problem(chrom, start);
      if (disorder) lines.fail(`${disorder}; pileup-merge sorts, so read the file through it`);

      const at = builder.add(
        chrom,
        start,
        start + 1,
        code ? this.nameIds.get(lines, code.field) : fixedName,
        site.strand,
      );
      builder.counts[at] = mod;
      builder.counts[at + 1] = valid;
      if (details) this.readDetails(at + 2);
    }
  }

  reportContexts(): void {
    const { report, context } = this.options;
    const { file } = this.lines;
    if (context === undefined) {
      const mixed = [...this.contextsSeen].sort().join(', ');
      if (this.contextsSeen.size > 1)
        report.warn(`${file}: mixes the contexts ${mixed}; pileup-merge --context picks one`);
    } else if (this.file.layout.contextField === undefined) {
      report.warn(`${file}: ${this.file.layout.title} states no contexts, so --context kept all its rows`);
    } else {
      report.skip(`rows outside the ${context} context`, this.otherContextRows);
    }
  }

  private readDetails(at: number): void {
    const { lines, site } = this;
    const { counts } = this.builder;
    const { detailFields } = this.file.layout;
    counts[at] = site.valid - site.mod;
    for (let detail = 0; detailFields && detail < detailFields.length; detail++) {
      const field = detailFields[detail];
      if (field >= 0 && field < lines.count) counts[at + detail] = lines.whole(field);
    }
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
