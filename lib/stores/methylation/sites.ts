// A store's rows as sites: one row each, or the two of a CpG.
import { type Numbers, textRows } from '../../formats/zarr/rows.js';
import { InputError, quote } from '../../io/errors.js';
import { MINUS, NO_STRAND, PLUS, rowKey } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { Span } from '../../table/region.js';
import type { ContigRows } from './contigs.js';
import { STRAND } from './layout.js';
import { BAD_STRAND, type MethylationStore } from './store.js';

/** Some sites of one contig, which are rows `from` to `to` of the store. */
export interface Sites extends ContigRows {
  readonly start: Uint32Array;
  readonly strand: Uint8Array;
  /** Site `s` is the rows from `from + firstRow[s]` to `from + firstRow[s + 1]`. */
  readonly firstRow: Int32Array;
}

/** Runs of the rows of some sites that are each added up: those of one site, or those of one window. */
export interface RowGroups {
  readonly sites: Sites;
  /** Each group's first row, counted from `sites.from`, and the end of the last. */
  readonly firstRow: Int32Array;
}

/** The rows of the sites that start in `span`. A merged CpG starts where its plus strand does. */
export async function rowsIn(
  store: MethylationStore,
  contig: ContigRows,
  span: Span,
  isMerging: boolean,
): Promise<ContigRows> {
  const firstAtOrAfter = async (position: number, least: number): Promise<number> => {
    const isBefore = async (row: number): Promise<boolean> => {
      const [found] = await store.positions(row, row + 1);
      return (
        found < position ||
        (isMerging && found === position && position > 0 && (await store.strands(row, row + 1))[0] === MINUS)
      );
    };
    // Most regions are short, so their end is looked for near their start first.
    let [low, high] = [least, contig.to];
    for (let guess = least + 2 * (span.end - span.start) + 2; low < high; guess = Math.floor((low + high) / 2)) {
      const row = Math.min(guess, high - 1);
      if (await isBefore(row)) low = row + 1;
      else high = row;
    }
    return low;
  };
  const from = span.start === 0 ? contig.from : await firstAtOrAfter(span.start, contig.from);
  return {
    chrom: contig.chrom,
    from,
    to: span.end === MAX_POSITION ? contig.to : await firstAtOrAfter(span.end, from),
  };
}

/** Yields `count` sites at a time, and fewer only at the end of a contig. */
export async function* sitesOf(
  store: MethylationStore,
  contigs: readonly ContigRows[],
  isMerging: boolean,
  count: number,
): AsyncGenerator<Sites, undefined> {
  for (const { chrom, from: first, to: end } of contigs) {
    for (let from = first, lastKey = -1; from < end;) {
      const to = Math.min(end, from + (isMerging ? 2 : 1) * count);
      const [positions, strands] = await Promise.all([store.positions(from, to), store.strands(from, to)]);
      await checkRows(store, { chrom, from, to }, positions, strands);
      const sites = { chrom, from, ...(isMerging ? merged(positions, strands, count) : apart(positions, strands)) };
      const { start, strand, firstRow } = sites;
      const taken = firstRow[start.length];
      if (isMerging && store.isContextGuessed && taken !== 2 * start.length) {
        const problem = `states no context, and its rows on ${chrom} are not all CpG pairs; give --disable-strand-merging`;
        throw new InputError(problem, store);
      }
      const unsorted = firstUnsorted(start, strand, lastKey);
      if (unsorted >= 0)
        throw new InputError(
          `its positions repeat or go back at ${chrom}:${start[unsorted]}; sort the store, or see if a chunk is missing`,
          store,
        );
      lastKey = rowKey(start[start.length - 1], strand[start.length - 1], 0);
      yield { ...sites, to: (from += taken) };
    }
  }
}

async function checkRows(
  store: MethylationStore,
  { chrom, from }: ContigRows,
  positions: Numbers,
  strands: Numbers,
): Promise<void> {
  const row = from + strands.indexOf(BAD_STRAND);
  if (row >= from) {
    const array = await store.zarr.array(STRAND);
    array.fail(`has ${quote((await textRows(array)(row, row + 1))[0])} in row ${row}; a strand must be + or -`);
  }
  const outside = firstOutside(positions);
  if (outside < 0) return;
  const problem = `has the position ${positions[outside]} on ${chrom}; the limits are 0 and ${MAX_POSITION - 1}`;
  throw new InputError(problem, store);
}

function firstOutside(positions: Numbers): number {
  for (let at = 0; at < positions.length; at++) if (!(positions[at] >= 0 && positions[at] < MAX_POSITION)) return at;
  return -1;
}

type Columns = Pick<Sites, 'start' | 'strand' | 'firstRow'>;

function apart(positions: Numbers, strands: Numbers): Columns {
  const firstRow = new Int32Array(positions.length + 1);
  for (let row = 0; row < firstRow.length; row++) firstRow[row] = row;
  return { start: new Uint32Array(positions), strand: new Uint8Array(strands), firstRow };
}

/** Makes one site of the two rows of each CpG. A cytosine whose partner has no row is a CpG all the same. */
function merged(positions: Numbers, strands: Numbers, most: number): Columns {
  const start = new Uint32Array(most);
  const firstRow = new Int32Array(most + 1);
  let count = 0;
  for (let row = 0; count < most && row < positions.length; firstRow[++count] = row) {
    const position = positions[row];
    const isPlus = strands[row++] === PLUS;
    start[count] = isPlus ? position : Math.max(0, position - 1);
    if (isPlus && row < positions.length && strands[row] === MINUS && positions[row] === position + 1) row++;
  }
  return { start: start.subarray(0, count), strand: new Uint8Array(count).fill(NO_STRAND), firstRow };
}

function firstUnsorted(start: Uint32Array, strand: Uint8Array, keyBefore: number): number {
  if (rowKey(start[0], strand[0], 0) <= keyBefore) return 0;
  for (let site = 1; site < start.length; site++) {
    if (start[site] <= start[site - 1] && (start[site] < start[site - 1] || strand[site] <= strand[site - 1]))
      return site;
  }
  return -1;
}

/** Walks several stores' sites in step. They must be the same sites. */
export async function* inStep(
  stores: readonly MethylationStore[],
  walks: readonly AsyncIterator<Sites, undefined>[],
  advice: string,
): AsyncGenerator<Sites[]> {
  for (;;) {
    const all = (await Promise.all(walks.map((walk) => walk.next()))).map(({ value }) => value);
    for (let index = 1; index < all.length; index++) {
      const places = firstDifference(all[0], all[index]);
      if (!places) continue;
      const problem = `its positions differ from those of ${stores[0].file}: it has ${places[1]} where that has ${places[0]}`;
      throw new InputError(`${problem}; ${advice}`, stores[index]);
    }
    if (!all[0]) return;
    yield all as Sites[];
  }
}

function firstDifference(a: Sites | undefined, b: Sites | undefined): string[] | undefined {
  if (!a && !b) return undefined;
  let site = 0;
  if (a && b && a.chrom === b.chrom) {
    const length = Math.min(a.start.length, b.start.length);
    while (site < length && a.start[site] === b.start[site] && a.strand[site] === b.strand[site]) site++;
    if (site === a.start.length && site === b.start.length) return undefined;
  }
  return [a, b].map((sites) =>
    sites && site < sites.start.length
      ? `${sites.chrom}:${sites.start[site]}${['(+)', '(-)', ''][sites.strand[site]]}`
      : 'no more sites',
  );
}
