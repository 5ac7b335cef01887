// The count arrays of a store that is being written.
import type { StoreWriter } from '../../formats/zarr/writer.js';
import { InputError } from '../../io/errors.js';
import type { Batch } from '../../table/batch.js';
import { fieldOffsets, type Header, samplesOf } from '../../table/header.js';
import { CountArray } from './count-array.js';
import { fieldArray, lackingArray, modArray, NO_ROW, VALID } from './layout.js';

const MOST_NAMES = 64;

interface NameArrays {
  readonly mod: CountArray;
  /** This holds each row's `valid` at first. `flush` turns that into its shortfall from the site's. */
  readonly lacking: CountArray;
  /** The name was first seen after the first chunk. */
  readonly isLate: boolean;
}

export class SiteCounts {
  private readonly sampleCount: number;
  private readonly modOffsets: number[];
  private readonly validOffsets: number[];
  private readonly total: CountArray;
  private readonly fields: { readonly name: string; readonly offsets: number[]; readonly array: CountArray }[];
  private readonly byName = new Map<string, NameArrays>();

  constructor(
    private readonly store: StoreWriter,
    header: Header,
    fields: readonly string[],
  ) {
    this.sampleCount = samplesOf(header).length;
    this.modOffsets = fieldOffsets(header, 'mod');
    this.validOffsets = fieldOffsets(header, 'valid');
    this.total = new CountArray(store, VALID, this.sampleCount);
    this.fields = fields.map((name) => ({
      name,
      offsets: fieldOffsets(header, name),
      array: new CountArray(store, fieldArray(name), this.sampleCount),
    }));
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  /** Puts a row of the batch at site `site` of the chunk. */
  add(batch: Batch, row: number, site: number, isFirstOfSite: boolean): void {
    const { mod, lacking } = this.arraysOf(batch.names[batch.name[row]]);
    const at = site * this.sampleCount;
    copyCounts(batch, row, this.modOffsets, mod.values, at);
    copyCounts(batch, row, this.validOffsets, lacking.values, at);
    for (const { name, offsets, array } of this.fields) {
      if (isFirstOfSite) copyCounts(batch, row, offsets, array.values, at);
      else if (
        offsets.some((offset, sample) => batch.counts[row * batch.width + offset] !== array.values[at + sample])
      ) {
        throw new InputError(
          `the rows at ${batch.chrom}:${batch.start[row]} differ in ${name}, of which a store has one for each site`,
        );
      }
    }
  }

  async flush(chunk: number, siteCount: number): Promise<void> {
    const length = siteCount * this.sampleCount;
    for (const { lacking } of this.byName.values()) raiseTo(this.total.values, lacking.values, length);
    for (const { mod, lacking, isLate } of this.byName.values()) {
      const isNeeded = toShortfalls(lacking.values, this.total.values, length);
      if (isNeeded || isLate || lacking.isStarted) await lacking.flush(chunk);
      lacking.values.fill(NO_ROW);
      await mod.flush(chunk);
      mod.values.fill(0);
    }
    for (const array of this.siteArrays) {
      await array.flush(chunk);
      array.values.fill(0);
    }
  }

  async finish(rowCount: number): Promise<void> {
    for (const { mod, lacking } of this.byName.values()) {
      await mod.finish(rowCount);
      if (lacking.isStarted) await lacking.finish(rowCount);
    }
    for (const array of this.siteArrays) await array.finish(rowCount);
  }

  private get siteArrays(): CountArray[] {
    return [this.total, ...this.fields.map(({ array }) => array)];
  }

  private arraysOf(name: string): NameArrays {
    let arrays = this.byName.get(name);
    if (arrays) return arrays;
    if (this.byName.size === MOST_NAMES)
      throw new InputError(`a store holds at most ${MOST_NAMES} modification codes; check column 4`);
    const { store, sampleCount } = this;
    const isLate = this.total.isStarted;
    const lacking = new CountArray(store, lackingArray(name), sampleCount, isLate ? NO_ROW : 0);
    lacking.values.fill(NO_ROW);
    arrays = { mod: new CountArray(store, modArray(name), sampleCount), lacking, isLate };
    this.byName.set(name, arrays);
    return arrays;
  }
}

function copyCounts(batch: Batch, row: number, offsets: readonly number[], target: Uint32Array, at: number): void {
  const { counts } = batch;
  const from = row * batch.width;
  for (let sample = 0; sample < offsets.length; sample++) {
    const count = counts[from + offsets[sample]];
    if (count >>> 0 !== count || count === NO_ROW) {
      throw new InputError(
        `a count at ${batch.chrom}:${batch.start[row]} is ${count}; a store holds whole numbers from 0 to ${NO_ROW - 1}`,
      );
    }
    target[at + sample] = count;
  }
}

function raiseTo(totals: Uint32Array, valids: Uint32Array, length: number): void {
  for (let at = 0; at < length; at++) if (valids[at] > totals[at] && valids[at] !== NO_ROW) totals[at] = valids[at];
}

/**
 * Replaces each valid count by how far it falls short of the total. `NO_ROW` stays as it is. Returns whether any value
 * is then other than 0.
 */
function toShortfalls(valids: Uint32Array, totals: Uint32Array, length: number): boolean {
  let any = 0;
  for (let at = 0; at < length; at++) {
    if (valids[at] !== NO_ROW) valids[at] = totals[at] - valids[at];
    any |= valids[at];
  }
  return any !== 0;
}
