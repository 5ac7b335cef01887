// What a methylation store holds. biomodal's layout is unconfirmed, so as much as possible is read from the store
// itself.
import { basename } from 'node:path';
import { asName } from '../../formats/json/shape.js';
import { type Context, contextOf } from '../../formats/site-formats/context.js';
import type { Chunk, ZarrArray } from '../../formats/zarr/array.js';
import { integerRows } from '../../formats/zarr/integers.js';
import { numberRows, type ReadRows, stringsOf, textRows } from '../../formats/zarr/rows.js';
import { typeName, type ZarrStore } from '../../formats/zarr/store.js';
import { InputError, quote } from '../../io/errors.js';
import { MINUS, PLUS, STRAND_SYMBOLS } from '../../table/batch.js';
import { checkSampleCount, type Meta } from '../../table/header.js';
import { ContigIndex } from './contigs.js';
import {
  CONTIG,
  modArray,
  type OwnRecord,
  ownRecordOf,
  POSITION,
  POSITION_DIMENSION,
  SAMPLE_IDS,
  STRAND,
} from './layout.js';

const ROWS_TO_JUDGE = 1000;

export interface MethylationStore {
  readonly zarr: ZarrStore;
  readonly file: string;
  /** What zarr-write recorded, or undefined if another program wrote the store. */
  readonly own: OwnRecord | undefined;
  readonly samples: readonly string[];
  readonly rowCount: number;
  readonly contigs: ContigIndex;
  readonly positions: ReadRows;
  readonly strands: ReadRows;
  /** The names of the rows that a slice has by default. */
  readonly names: readonly string[];
  readonly context: Context | undefined;
  /** The store states no context, and is taken for CG because its first rows pair up as CpGs do. */
  readonly isContextGuessed: boolean;
}

export async function openMethylationStore(zarr: ZarrStore): Promise<MethylationStore> {
  const { file, attributes } = zarr;
  const own = ownRecordOf(attributes, file);
  zarr.isOwn = own !== undefined;
  const position = await zarr.array(POSITION, POSITION_DIMENSION);
  const [contig, strand] = [await zarr.array(CONTIG), await zarr.array(STRAND)];
  const [rowCount] = position.shape;
  for (const array of [position, contig, strand]) expectShape(array, [rowCount]);
  expectIntegers(position);

  const symbols = own ? STRAND_SYMBOLS : '+-';
  const positions = integerRows(position, { keep: 2, fillIsMissing: zarr.version === 2 });
  const strands = numberRows(strand, { keep: 2, toNumbers: (chunk) => strandsOf(chunk, strand, symbols) });
  const stated = statedContext(zarr);
  const isContextGuessed =
    !stated && !own && (await areCpgPairs(positions, strands, Math.min(rowCount, ROWS_TO_JUDGE)));
  const isSixBase = !own && Boolean((await zarr.find(modArray('m'))) ?? (await zarr.find(modArray('h'))));
  return {
    zarr,
    file,
    own,
    samples: await readSampleIds(zarr),
    rowCount,
    contigs: new ContigIndex(contig, attributes.slices),
    positions,
    strands,
    names: own?.names ?? (isSixBase ? ['h', 'm'] : ['C']),
    context: isContextGuessed ? 'CG' : stated,
    isContextGuessed,
  };
}

export async function readSampleIds(zarr: ZarrStore): Promise<string[]> {
  const array = await zarr.array(SAMPLE_IDS);
  const [count = 0] = array.shape;
  expectShape(array, [count]);
  checkSampleCount(count);
  if (count === 0) array.fail('is empty; the store has no samples');
  const samples = array.isText
    ? await textRows(array)(0, count)
    : Array.from(await numberRows(array)(0, count), String);
  const seen = new Set<string>();
  for (const sample of samples) {
    if (!isSampleName(sample)) array.fail(`has ${quote(sample)}, which is not a sample name`);
    if (seen.has(sample)) array.fail(`has ${quote(sample)} twice, so those samples cannot be told apart`);
    seen.add(sample);
  }
  return samples;
}

const isSampleName = (name: string): boolean => /^[^\t\r\n\0]+$/.test(name);

/** "6-base" when 5mC and 5hmC are apart, and "5-base" when they are together. */
export function assayOf({ names }: MethylationStore): string {
  if (names.includes('m') && names.includes('h')) return '6-base';
  return names.join() === 'C' || names.join() === 'm' ? '5-base' : 'other';
}

export function referenceOf({ zarr }: MethylationStore): string | undefined {
  return asName(zarr.attributes.ref_name);
}

/** The `##` lines for what another program's store says of its data. Ours keep the lines that they were given. */
export function describeOrigin(store: MethylationStore): Meta[] {
  const reference = referenceOf(store);
  return [...(reference === undefined ? [] : [['reference', reference] as const]), ['assay', assayOf(store)]];
}

/** Reads an array of counts. `columns` chooses samples by their places in the store. */
export function countRows(store: MethylationStore, array: ZarrArray, columns?: readonly number[]): ReadRows {
  const shape = [store.rowCount, store.samples.length];
  const isTransposed = array.shape.join() !== shape.join() && array.shape.join() === shape.toReversed().join();
  if (isTransposed || array.dimensions?.[0] === SAMPLE_IDS || array.dimensions?.[1] === POSITION_DIMENSION)
    array.fail(`has samples as its rows; transpose it to (${POSITION_DIMENSION}, ${SAMPLE_IDS})`);
  expectShape(array, shape);
  expectIntegers(array);
  return integerRows(array, { columns, fillIsMissing: true });
}

export function expectShape(array: ZarrArray, shape: readonly number[]): void {
  if (array.shape.join() === shape.join()) return;
  array.fail(`has the shape ${array.shape.join(' x ')}, where the store needs ${shape.join(' x ')}`);
}

function expectIntegers(array: ZarrArray): void {
  if (!array.isInteger) array.fail(`is of type ${typeName(array.type)}; it must hold integers`);
}

/** The context that only the store's file name gives, and which a copy under another name has to record. */
export function contextInName({ attributes, file }: ZarrStore): Context | undefined {
  if (typeof attributes.context === 'string' || attributes.sitepipe !== undefined) return undefined;
  return contextOf(/(?:^|[._-])(CG|CpG|CHG|CHH)\.zarr/i.exec(basename(file))?.[1] ?? '');
}

function statedContext(zarr: ZarrStore): Context | undefined {
  const { attributes, file } = zarr;
  const { context } = attributes;
  if (typeof context !== 'string') return contextInName(zarr);
  const known = contextOf(context);
  if (!known) throw new InputError(`its context is ${quote(context)}; only CG, CHG and CHH are known`, { file });
  return known;
}

async function areCpgPairs(positions: ReadRows, strands: ReadRows, count: number): Promise<boolean> {
  const [position, strand] = [await positions(0, count), await strands(0, count)];
  const isInPair = (value: number, row: number): boolean =>
    row % 2 === 0 ? value === PLUS : value === MINUS && position[row] === position[row - 1] + 1;
  return count > 0 && count % 2 === 0 && strand.every(isInPair);
}

/** This stands for any text that is not a strand. It is no error yet, since it may only pad the last chunk. */
export const BAD_STRAND = 0xff;

function strandsOf(chunk: Chunk, array: ZarrArray, symbols: string): Uint8Array {
  const { data } = chunk;
  const strands = new Uint8Array(data.length);
  const ofLetter = new Uint8Array(128).fill(BAD_STRAND);
  for (let strand = 0; strand < symbols.length; strand++) ofLetter[symbols.charCodeAt(strand)] = strand;

  if (!Array.isArray(data) && (array.type === 'v2:U1' || array.type === 'v2:S1')) {
    const letters = new (array.type === 'v2:U1' ? Uint32Array : Uint8Array)(
      data.buffer as ArrayBuffer,
      data.byteOffset,
      data.length,
    );
    for (let row = 0; row < strands.length; row++)
      strands[row] = letters[row] < 128 ? ofLetter[letters[row]] : BAD_STRAND;
    return strands;
  }
  const texts = stringsOf(chunk, array);
  for (let row = 0; row < strands.length; row++) {
    const text = texts.at(row);
    strands[row] = text.length === 1 && text.charCodeAt(0) < 128 ? ofLetter[text.charCodeAt(0)] : BAD_STRAND;
  }
  return strands;
}
