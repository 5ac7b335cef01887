// Stores for tests, and what damage to a file may do.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '#lib/io/errors.js';
import { silentReporter } from '#lib/io/reporter.js';
import { writeMethylationStore } from '#lib/stores/methylation/write.js';
import { sliceStores } from '#lib/stores/slice.js';
import { parseRegion } from '#lib/table/region.js';
import { linesOf, rowsFrom, tableFrom } from './tables.js';

/** Rows from the lines of a site table, with spaces for tabs. */
export function parseLines(...lines) {
  return lines.map((line) => {
    const [chrom, start, end, name, sites, strand, ...counts] = line.split(' ');
    return {
      chrom,
      start: Number(start),
      end: Number(end),
      name,
      sites: Number(sites),
      strand,
      counts: counts.map(Number),
    };
  });
}

export const columnsOf = (samples) => samples.flatMap((sample) => [`${sample}:mod`, `${sample}:valid`]);

export function storeFrom(path, samples, rows, meta = []) {
  return writeMethylationStore(
    tableFrom({ columns: columnsOf(samples), meta }, rows),
    { path },
    { report: silentReporter },
  );
}

export async function sliced(stores, { region, ...options } = {}) {
  const table = await sliceStores([stores].flat(), {
    report: silentReporter,
    region: region && parseRegion(region),
    ...options,
  });
  return linesOf(await rowsFrom(table));
}

const TYPES = { '<u2': Uint16Array, '<i4': Int32Array, '<f8': Float64Array };

/**
 * The files of an uncompressed v2 store, made by hand. An array is a list of strings or numbers, or of rows of numbers;
 * `details` has further metadata by array.
 */
export function plainStore(arrays, attributes = {}, details = {}) {
  const files = { '.zgroup': '{"zarr_format":2}', '.zattrs': JSON.stringify(attributes) };
  for (const [name, values] of Object.entries(arrays)) {
    if (!values) continue;
    const across = Array.isArray(values[0]) ? [values[0].length] : [];
    const dtype = details[name]?.dtype ?? (typeof values[0] === 'string' ? '|S8' : '<i4');
    const base = { zarr_format: 2, dtype, compressor: null, filters: null, fill_value: null, order: 'C' };
    files[`${name}/.zarray`] = JSON.stringify({
      ...base,
      shape: [values.length, ...across],
      chunks: [3, ...across],
      ...details[name],
    });
    for (let chunk = 0; 3 * chunk < values.length; chunk++) {
      const items = values.slice(3 * chunk, 3 * chunk + 3).flat();
      const bytes =
        dtype === '|S8'
          ? Buffer.from(items.map((text) => text.padEnd(8, '\0')).join(''))
          : Buffer.from(TYPES[dtype].from(items).buffer);
      const size = (3 * (across[0] ?? 1) * bytes.length) / items.length;
      files[`${name}/${chunk}${across.length > 0 ? '.0' : ''}`] = Buffer.concat([bytes], size);
    }
  }
  return files;
}

/** Three CpGs of two samples, whose second pair straddles two chunks. */
export const SIX_BASE = {
  sample_id: ['a', 'b'],
  contig: ['2', '2', '2', '2', '10', '10'],
  ref_position: [4, 5, 20, 21, 0, 1],
  strand: ['+', '-', '+', '-', '+', '-'],
  num_hmc: [[1, 0], [0, 0], [2, 1], [0, 1], [0, 0], [0, 0]], // prettier-ignore
  num_mc: [[3, 1], [2, 0], [5, 2], [4, 3], [0, 6], [0, 1]], // prettier-ignore
  num_modc: [[5, 1], [2, 0], [7, 3], [4, 4], [0, 6], [0, 1]], // prettier-ignore
  num_total_c: [[6, 4], [3, 0], [8, 5], [9, 4], [0, 7], [0, 2]], // prettier-ignore
  num_total: [[7, 4], [3, 1], [8, 5], [10, 4], [0, 7], [0, 2]], // prettier-ignore
};

export function writeFolder(folder, files) {
  for (const [key, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, key)), { recursive: true });
    writeFileSync(join(folder, key), content);
  }
  return folder;
}

/** Copies of `bytes`, each cut short or with one byte changed. */
export function* damagedCopies(bytes, random, count) {
  for (let copy = 0; copy < count; copy++) {
    const at = random.integer(0, bytes.length - 1);
    const isCut = copy % 4 === 0;
    const damaged = Buffer.from(isCut ? bytes.subarray(0, at) : bytes);
    if (!isCut) damaged[at] ^= random.pick([1, 0x80, random.integer(1, 255)]);
    yield { damaged, isCut, label: `${isCut ? 'cut' : 'changed'} at ${at}` };
  }
}

/** Undefined for an `InputError`. Any other failure is passed on. */
export function unlessRefused(promise) {
  return promise.catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
}
