// A list of DMRs, row by row. For tables of every site, which are far longer, use `readDelimited`.
import { InputError, type Place, quote } from '../../io/errors.js';
import { type InputOptions, openInput } from '../../io/read/input.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Span } from '../../table/region.js';
import { tabCells } from '../side-files/cells.js';
import { parsePosition } from '../side-files/position.js';
import { mapLines } from '../side-files/side-text.js';
import { isVersionLine } from '../site-table/preamble.js';
import { warnIfCutOff, watchEnding } from '../text/ending.js';
import { parseDecimal } from '../text/numbers.js';
import { columnsFromHeader, columnsFromRow, type DmrColumns, isMissing, type Measure, UNTESTED } from './columns.js';

/** A number that the table lacks is NaN. */
export interface Dmr extends Span, Readonly<Record<'score' | 'pValue' | 'pctA' | 'pctB', number>> {
  readonly chrom: string;
  /** Group A minus group B, whichever tool wrote the table. `signOf` names its sign. */
  readonly effect: number;
  /** The name of group B, if the table has it. */
  readonly groupB: string | undefined;
  /** The gene ids for each of `GENE_REGIONS`. Empty when the table is not annotated. */
  readonly genes: readonly (readonly string[])[];
}

/** The DMRs of one comparison. Its columns are known once reading has begun. */
export class DmrList implements AsyncIterable<Dmr> {
  columns: DmrColumns | undefined;
  private comparison: string | undefined;
  private isOurs = false;

  constructor(
    private readonly path: string,
    private readonly report: Reporter,
    private readonly options: { readonly mustBeAnnotated?: boolean } & Pick<InputOptions, 'bytes'> = {},
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Dmr> {
    const input = watchEnding(await openInput(this.path, this.options));
    const file = input.name;
    yield* mapLines(input, this.report, (line, place) => this.parse(line, place));
    if (this.isOurs && (input.endsInMidLine() || !this.columns))
      throw new InputError('is cut off; check that the command that wrote it finished', { file });
    warnIfCutOff(input, this.report);
    if (!this.columns) this.report.warn(`${file}: is empty, so it has no DMRs`);
  }

  private parse(line: string, place: Place): Dmr | undefined {
    this.isOurs ||= isVersionLine(line);
    const cells = tabCells(line, place);
    if (cells.every((cell) => cell === '')) return undefined;
    if (/start/i.test(cells.at(1) ?? '') && !cells[0].startsWith('##')) {
      this.useColumns(columnsFromHeader(cells, place), place);
      return undefined;
    }
    if (/^(#|track |browser )/.test(cells[0])) return undefined;
    return this.dmrOf(cells, this.columns ?? this.useColumns(columnsFromRow(cells, place), place), place);
  }

  private useColumns(columns: DmrColumns, place: Place): DmrColumns {
    if (this.columns && this.columns.names.join() !== columns.names.join())
      throw new InputError('this header differs from the one above; give the tables as separate files', place);
    if (this.options.mustBeAnnotated && !columns.geneFields)
      throw new InputError('has no columns promoter, body and enhancer; put it through bed-annotate --genes', place);
    return (this.columns = columns);
  }

  private dmrOf(cells: readonly string[], columns: DmrColumns, place: Place): Dmr | undefined {
    const { names, measures, geneFields = [], source } = columns;
    // modalysis leaves the cells of no gene empty, and editors trim them away.
    const least = source === 'modalysis' ? Math.min(names.length, ...geneFields) : names.length;
    if (cells.length < least || cells.slice(names.length).some((cell) => cell !== ''))
      throw new InputError(`this row has ${cells.length} columns where the table has ${names.length}`, place);
    const numberAt = (field: number | undefined): number => {
      if (field === undefined || isMissing(cells[field])) return NaN;
      const value = parseDecimal(cells[field]);
      if (!Number.isNaN(value)) return value;
      throw new InputError(`${quote(cells[field])}, under ${names[field]}, is not a number`, place);
    };
    this.checkComparison(columns.comparison.map((field) => cells[field]).join(' '), place);
    const effect = columns.effect((_, field) => numberAt(field), cells);
    this.report.saw(UNTESTED.of);
    if (Number.isNaN(effect)) {
      this.report.skip({ ...UNTESTED, what: 'rows with no effect size' });
      return undefined;
    }
    const [score, pValue, pctA, pctB] = (['score', 'pValue', 'pctA', 'pctB'] satisfies Measure[]).map((measure) =>
      numberAt(measures[measure]),
    );
    const start = parsePosition(cells[1], 'start', place);
    const end = parsePosition(cells[2], 'end', place);
    const genes = geneFields.map((field) => (cells.at(field) ?? '').split(/\s*,\s*/).filter((id) => id && id !== '.'));
    return {
      chrom: cells[0],
      start,
      end,
      effect,
      score,
      pValue,
      pctA,
      pctB,
      genes,
      groupB: columns.comparison.map((field) => cells[field]).at(2),
    };
  }

  private checkComparison(comparison: string, place: Place): void {
    this.comparison ??= comparison;
    if (comparison === this.comparison) return;
    const problem = `holds more than one code or contrast (${this.comparison}, and ${comparison})`;
    throw new InputError(`${problem}; pick one with dmr-filter --codes and --groups`, place);
  }
}

/** The rows of `bed-annotate --genes` or of `modalysis dmr annotate`. */
export async function* readAnnotatedDmrs(path: string, report: Reporter): AsyncGenerator<Dmr> {
  let [rows, weak] = [0, 0];
  for await (const dmr of new DmrList(path, report, { mustBeAnnotated: true })) {
    rows++;
    if (dmr.pValue > 0.05) weak++;
    yield dmr;
  }
  if (2 * weak > rows)
    report.warn(
      `${displayName(path)}: ${weak} of ${rows} rows have p above 0.05, yet all count as DMRs; use dmr-filter`,
    );
}
