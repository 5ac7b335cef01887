import type { Batches } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { countColumns, FIXED_COLUMNS, type Header, isCountColumn } from '../../table/header.js';
import { OrderCheck } from '../../table/order.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { badCountsProblem, badSitesProblem, modAndValidOffsets } from './checks.js';
import { isHeaderLine } from './preamble.js';

/** The rows of a site table, from just below its header line. */
export async function* parseSiteTable(lines: LineReader, header: Header): Batches {
  const parser = new RowParser(lines, header);
  try {
    while (await lines.fill()) {
      parser.parseBlock();
      yield* parser.builder.drain();
    }
    yield* parser.builder.finish();
  } finally {
    await lines.close();
  }
}

class RowParser {
  readonly builder: BatchBuilder;
  private readonly countFields: number[];
  private readonly textFields: number[];
  /** Offsets among the counts: a sample's mod, then its valid. */
  private readonly modAndValid: number[];
  private readonly chroms = new FieldCache((text) => text || this.lines.failField(0, 'a contig name'));
  private readonly nameIds = new FieldCache((text) => this.builder.names.idOf(text));
  private readonly texts: FieldCache<string>[];
  private readonly order = new OrderCheck();

  constructor(
    private readonly lines: LineReader,
    private readonly header: Header,
  ) {
    const fields = (isCount: boolean): number[] =>
      header.columns.flatMap((column, at) => (isCountColumn(column) === isCount ? [FIXED_COLUMNS.length + at] : []));
    this.countFields = fields(true);
    this.textFields = fields(false);
    this.texts = this.textFields.map(() => new FieldCache((text) => text));
    this.builder = new BatchBuilder(this.countFields.length, this.textFields.length);
    this.modAndValid = modAndValidOffsets(header);
  }

  parseBlock(): void {
    const { lines, builder, countFields, textFields, modAndValid } = this;
    const { counts } = builder;
    const fieldCount = FIXED_COLUMNS.length + this.header.columns.length;
    const areSites = this.header.rows === 'sites';
    while (lines.next()) {
      if (lines.isComment) {
        this.checkComment();
        continue;
      }
      lines.expectFields(fieldCount, 'the header');
      const chrom = this.chroms.get(lines, 0);
      const start = lines.position(1);
      const end = lines.position(2);
      const sites = lines.whole(4);
      if (end < start) lines.fail(`the row ends at ${end}, before its start at ${start}`);
      if (areSites) this.checkSites(chrom, start, end, sites);

      const at = builder.add(chrom, start, end, this.nameIds.get(lines, 3), lines.strand(5), sites);
      for (let column = 0; column < countFields.length; column++)
        counts[at + column] = lines.number(countFields[column]);
      for (let column = 0; column < textFields.length; column++) {
        builder.setText(column, this.texts[column].get(lines, textFields[column]));
      }
      for (let pair = 0; pair < modAndValid.length; pair += 2) {
        const mod = counts[at + modAndValid[pair]];
        const valid = counts[at + modAndValid[pair + 1]];
        if (mod > valid || mod < 0) this.failCounts(modAndValid[pair], mod, valid);
      }
    }
  }

  private checkSites(chrom: string, start: number, end: number, sites: number): void {
    if (sites !== end - start || sites === 0) this.lines.fail(badSitesProblem(sites, end - start));
    const problem = this.order.problem(chrom, start);
    if (problem) this.lines.fail(`${problem}; sort the rows with sort -k1,1 -k2,2n`);
  }

  private failCounts(offset: number, mod: number, valid: number): never {
    this.lines.fail(badCountsProblem(countColumns(this.header)[offset].sample, mod, valid));
  }

  // Tables joined with cat repeat their `#` lines, which is harmless only if they agree.
  private checkComment(): void {
    const text = this.lines.lineText();
    const otherColumns = isHeaderLine(text) && text !== `#${[...FIXED_COLUMNS, ...this.header.columns].join('\t')}`;
    const otherRows = text.startsWith('##rows=') && text !== `##rows=${this.header.rows}`;
    if (otherColumns || otherRows) this.lines.fail('a table with other columns or another kind of rows starts here');
  }
}
