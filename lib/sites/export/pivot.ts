// A table has a row for each code at a site, while the export formats have one row for the site.
import { InputError, listSome, quote } from '../../io/errors.js';
import { skipOutOf } from '../../io/reporter.js';
import type { Batch } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { primaryBase } from '../../table/codes.js';
import { countColumns, fieldOffsets, type Table, textColumns } from '../../table/header.js';
import { codeOf } from '../../table/names.js';
import { ANY_C, codesOf, type ColumnChoice } from './columns.js';

const OF_C = { base: 'C' };

/** Turns the rows of each site into one row of the chosen columns. A batch must hold whole sites, with each code once. */
export class Pivot {
  private readonly builder: BatchBuilder;
  private readonly modOffsets: number[];
  private readonly validOffsets: number[];
  /** For each column that is a field of the table, each sample's offset. */
  private readonly fieldOffsets: (number[] | undefined)[];
  private readonly otherOffsets: number[] | undefined;
  private readonly mainCodes: readonly string[];
  private readonly codesSeen = new Set<string>();
  private readonly codesAdded = new Set<string>();
  /** The code of each name in the current batch. */
  private codes: string[] = [];
  private bases: (string | undefined)[] = [];
  /** The rows that make the row being written, and those of another column. Reused. */
  private readonly main: number[] = [];
  private readonly extra: number[] = [];
  private sites = 0;
  private passedOver = 0;

  constructor(
    { header }: Table,
    private readonly choice: ColumnChoice,
  ) {
    const { samples, columns } = choice;
    const present = new Set(countColumns(header).map(({ field }) => field));
    const offsetsOf = (field: string, isOptional = false): number[] | undefined => {
      if (present.has(field)) return fieldOffsets(header, field, samples);
      if (isOptional) return undefined;
      throw new InputError(
        `the table has no field ${quote(field)}; give the store itself, or use zarr-slice --fields ${field}`,
      );
    };
    this.modOffsets = fieldOffsets(header, 'mod', samples);
    this.validOffsets = fieldOffsets(header, 'valid', samples);
    this.fieldOffsets = columns.map((column) =>
      typeof column === 'object' && 'field' in column ? offsetsOf(column.field, column.isOptional) : undefined,
    );
    this.otherOffsets = offsetsOf('other_mod', true);
    this.mainCodes = codesOf(columns[0]) ?? [ANY_C];
    this.builder = new BatchBuilder(samples.length * columns.length, textColumns(header).length);
  }

  convert(batch: Batch): Batch[] {
    const { start, end, strand, length } = batch;
    const { main } = this;
    this.codes = batch.names.map(codeOf);
    this.bases = this.codes.map(primaryBase);
    for (const id of new Set(batch.name)) this.codesSeen.add(this.codes[id]);
    for (let from = 0, to = 1; from < length; from = to++) {
      while (to < length && start[to] === start[from] && end[to] === end[from] && strand[to] === strand[from]) to++;
      this.sites++;
      if (!this.choice.eachCode) {
        const count = this.pick(batch, from, to, this.mainCodes, main);
        if (count > 0) this.addRow(batch, from, to, count);
        else this.passedOver++;
      } else for (main[0] = from; main[0] < to; main[0]++) this.addRow(batch, from, to, 1);
    }
    return this.builder.finish();
  }

  finish(): void {
    const { columns, eachCode, report } = this.choice;
    const isSeen = (code: string): boolean =>
      [...this.codesSeen].some((seen) => seen === code || (code === ANY_C && primaryBase(seen) === 'C'));
    const absent = columns
      .slice(eachCode ? 1 : 0)
      .map(codesOf)
      .find((codes) => codes && !codes.some(isSeen));
    if (absent && this.codesSeen.size > 0) {
      throw new InputError(
        `no row has the code ${listSome(absent)}; the input has ${listSome(this.codesSeen)}, so choose with --modification-count-column`,
      );
    }
    if (this.codesAdded.size > 0)
      report.note(`the input has no code C, so modc is the sum of ${listSome(this.codesAdded)}`);
    const remedy = 'choose the code with --modification-count-column';
    skipOutOf(report, { of: 'sites', what: 'sites that have only other codes', remedy }, this.passedOver, this.sites);
  }

  /** Puts a site's rows for `wanted` in `rows`, and returns how many. */
  private pick(
    batch: Batch,
    from: number,
    to: number,
    wanted: readonly string[] | { base: string | undefined },
    rows: number[],
  ): number {
    const { codes, bases } = this;
    let count = 0;
    for (let row = from; row < to; row++) {
      const code = codes[batch.name[row]];
      const isWanted =
        'base' in wanted ? bases[batch.name[row]] === wanted.base && code !== wanted.base : wanted.includes(code);
      if (isWanted) rows[count++] = row;
    }
    if (count > 0 || 'base' in wanted || !wanted.includes(ANY_C)) return count;
    count = this.pick(batch, from, to, OF_C, rows);
    if (count > 1) for (let index = 0; index < count; index++) this.codesAdded.add(codes[batch.name[rows[index]]]);
    return count;
  }

  private addRow(batch: Batch, from: number, to: number, count: number): void {
    const { builder, main, extra } = this;
    const { columns, samples } = this.choice;
    const [row] = main;
    const name = count === 1 ? batch.names[batch.name[row]] : (this.bases[batch.name[row]] ?? '.');
    const first = builder.add(
      batch.chrom,
      batch.start[row],
      batch.end[row],
      builder.names.idOf(name),
      batch.strand[row],
    );
    for (let text = 0; text < batch.texts.length; text++) builder.setText(text, batch.texts[text][row]);

    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const offsets = this.fieldOffsets[index];
      const at = first + index;
      if (offsets) this.takeField(batch, count, offsets, at);
      else if (column === 'other codes') this.takeOthers(batch, from, to, count, at);
      else if (index === 0) this.addCalls(batch, main, count, at);
      else if ('codes' in column) this.addCalls(batch, extra, this.pick(batch, from, to, column.codes, extra), at);
    }
    for (let sample = 0, at = first; sample < samples.length; sample++, at += columns.length) {
      if (builder.counts[at] <= builder.counts[at + 1]) continue;
      const problem = `sample ${quote(samples[sample])} has ${builder.counts[at]} calls of ${builder.counts[at + 1]}`;
      throw new InputError(
        `at ${batch.chrom}:${batch.start[row]}, ${problem}; choose a denominator that includes them`,
      );
    }
  }

  /** Rows that are added must be from the same reads, though a sample may lack some of them. */
  private takeField(batch: Batch, count: number, offsets: readonly number[], first: number): void {
    const { counts, width } = batch;
    const step = this.choice.columns.length;
    for (let sample = 0, at = first; sample < offsets.length; sample++, at += step) {
      let value = counts[this.main[0] * width + offsets[sample]];
      for (let index = 1; index < count; index++) {
        const other = counts[this.main[index] * width + offsets[sample]];
        if (other !== value && other > 0 && value > 0) {
          const site = `${batch.chrom}:${batch.start[this.main[0]]}`;
          throw new InputError(
            `the rows at ${site} are not from the same reads, so they cannot be added; choose one code`,
          );
        }
        value ||= other;
      }
      this.builder.counts[at] = value;
    }
  }

  private addCalls({ counts, width }: Batch, rows: readonly number[], count: number, first: number): void {
    const { modOffsets } = this;
    const target = this.builder.counts;
    const step = this.choice.columns.length;
    for (let index = 0; index < count; index++) {
      for (let sample = 0, at = first; sample < modOffsets.length; sample++, at += step)
        target[at] += counts[rows[index] * width + modOffsets[sample]];
    }
  }

  private takeOthers(batch: Batch, from: number, to: number, count: number, first: number): void {
    const { main, extra, codes, modOffsets, validOffsets } = this;
    const [code, base] = [codes[batch.name[main[0]]], this.bases[batch.name[main[0]]]];
    if (count > 1 || code === base) return;
    if (this.otherOffsets) {
      this.takeField(batch, 1, this.otherOffsets, first);
      return;
    }
    const { counts, width } = batch;
    const step = this.choice.columns.length;
    const own = main[0] * width;
    for (let index = base ? this.pick(batch, from, to, { base }, extra) - 1 : -1; index >= 0; index--) {
      if (codes[batch.name[extra[index]]] === code) continue;
      const other = extra[index] * width;
      for (let sample = 0, at = first; sample < modOffsets.length; sample++, at += step) {
        const valid = validOffsets[sample];
        if (counts[other + valid] === counts[own + valid])
          this.builder.counts[at] += counts[other + modOffsets[sample]];
      }
    }
  }
}
