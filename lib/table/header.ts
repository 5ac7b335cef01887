// A table's header: what kind of rows it has, its `##` lines, and which columns are whose counts.
import { InputError, listSome, quote } from '../io/errors.js';
import type { Batch, Batches } from './batch.js';
import { MAX_SAMPLES } from './limits.js';

/** `sites`: a row's numbers hold at each of its bases. `regions`: they are totals over its sites. */
export type RowKind = 'sites' | 'regions';

/** A `##key=value` line. Keys may repeat. */
export type Meta = readonly [key: string, value: string];

export interface Header {
  readonly rows: RowKind;
  readonly meta: readonly Meta[];
  /** The columns after the six fixed ones. `SAMPLE:field` is a count; any other is text. */
  readonly columns: readonly string[];
}

export interface Table {
  readonly header: Header;
  /** The batches can be iterated only once. */
  readonly batches: Batches;
}

export interface CountColumn {
  readonly sample: string;
  readonly field: string;
}

export const FIXED_COLUMNS: readonly string[] = ['chrom', 'start', 'end', 'name', 'sites', 'strand'];

export function isCountColumn(column: string): boolean {
  const colon = column.lastIndexOf(':');
  return colon > 0 && colon < column.length - 1;
}

export function columnName({ sample, field }: CountColumn): string {
  return `${sample}:${field}`;
}

/** The columns that hold counts, in the order of a batch's `counts`. */
export function countColumns(header: Header): CountColumn[] {
  return header.columns.filter(isCountColumn).map((column) => {
    const colon = column.lastIndexOf(':');
    return { sample: column.slice(0, colon), field: column.slice(colon + 1) };
  });
}

/** The names of the other columns, in the order of a batch's `texts`. */
export function textColumns(header: Header): string[] {
  return header.columns.filter((column) => !isCountColumn(column));
}

export function samplesOf(header: Header): string[] {
  return [...new Set(countColumns(header).map(({ sample }) => sample))];
}

/** As `samplesOf`, for work that means nothing without one. */
export function requireSamples(header: Header): string[] {
  const samples = samplesOf(header);
  if (samples.length > 0) return samples;
  throw new InputError('the table has no counts; give sites or their sums, before dmr-test or bed-window --stat');
}

/** Where `field` of each sample lies in a row of counts. A sample or field that is absent is an error. */
export function fieldOffsets(
  header: Header,
  field: string,
  samples: readonly string[] = requireSamples(header),
): number[] {
  const offsets = new Map(header.columns.filter(isCountColumn).map((column, offset) => [column, offset]));
  return samples.map((sample) => {
    const column = columnName({ sample, field });
    const offset = offsets.get(column);
    if (offset !== undefined) return offset;
    checkSamples(header, [sample]);
    throw new InputError(`the table has no column ${quote(column)}; its columns are ${listSome(header.columns)}`);
  });
}

export function checkSamples(header: Header, samples: readonly string[]): void {
  const known = new Set(samples.length > 0 ? requireSamples(header) : []);
  const absent = samples.find((sample) => !known.has(sample));
  if (absent === undefined) return;
  throw new InputError(`sample ${quote(absent)} is not in the table; its samples are ${listSome(known)}`);
}

/** What is wrong with a header's columns, if anything. */
export function columnsProblem(header: Header): string | undefined {
  const seen = new Set(FIXED_COLUMNS);
  for (const column of header.columns) {
    if (/[\t\r\n]/.test(column)) return `the column name ${quote(column)} holds a tab or a line break`;
    if (seen.has(column)) return `there are two columns named ${quote(column)}`;
    seen.add(column);
  }
  return undefined;
}

export function checkSampleCount(count: number): void {
  if (count > MAX_SAMPLES) throw new InputError(`${count} samples are more than the limit of ${MAX_SAMPLES}`);
}

export function metaValues(header: Header, key: string): string[] {
  return header.meta.filter(([name]) => name === key).map(([, value]) => value);
}

export function metaValue(header: Header, key: string): string | undefined {
  return metaValues(header, key).at(-1);
}

/** The header with `values` in place of any it had for `key`. */
export function withMeta(header: Header, key: string, ...values: string[]): Header {
  const others = header.meta.filter(([name]) => name !== key);
  return { ...header, meta: [...others, ...values.map((value): Meta => [key, value])] };
}

/** The lengths declared by `##contig=NAME:LENGTH` lines, in their order. */
export function contigLengths(header: Header): Map<string, number> {
  return new Map(
    metaValues(header, 'contig').map((value) => {
      const match = /^(.+):(\d+)$/.exec(value);
      if (!match) throw new InputError(`cannot read the line ##contig=${value}; write it as ##contig=NAME:LENGTH`);
      return [match[1], Number(match[2])];
    }),
  );
}

export function withContigLengths(header: Header, lengths: Iterable<readonly [string, number]>): Header {
  const { meta } = withMeta(header, 'contig');
  return { ...header, meta: meta.concat([...lengths].map(([name, length]) => ['contig', `${name}:${length}`])) };
}

/** The simplest stage: each batch becomes another, or none. */
export function mapBatches(table: Table, map: (batch: Batch) => Batch | undefined, header = table.header): Table {
  async function* batches(): Batches {
    for await (const batch of table.batches) {
      const mapped = map(batch);
      if (mapped) yield mapped;
    }
  }
  return { header, batches: batches() };
}
