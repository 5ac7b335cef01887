// Arrays of counts and positions, where each number must stand for itself.
import type { ZarrArray } from './array.js';
import type { Json } from './json.js';
import { numberRows, type ReadRows, type RowOptions } from './rows.js';

/** xarray's attributes that make a stored number stand for another. */
function scalingIn({ scale_factor: factor = 1, add_offset: offset = 0 }: Json): string | undefined {
  if (factor !== 1) return 'scale_factor';
  return offset === 0 ? undefined : 'add_offset';
}

/** The numbers by which xarray marks a missing value. Zero needs no care, since no data and no reads are alike. */
function missingMarks({ attributes }: ZarrArray, fillValue: unknown): number[] {
  return [attributes._FillValue ?? fillValue, attributes.missing_value]
    .flat()
    .map(Number)
    .filter((mark) => mark !== 0 && !Number.isNaN(mark));
}

/** With `fillIsMissing`, the array's own fill value is a mark too, as it is for xarray in Zarr v2. */
export function integerRows(array: ZarrArray, options: RowOptions & { readonly fillIsMissing?: boolean }): ReadRows {
  const scaling = scalingIn(array.attributes);
  if (scaling !== undefined) array.fail(`is scaled by its attribute ${scaling}; it must hold plain integers`);
  const marks = missingMarks(array, options.fillIsMissing ? array.fillValue : undefined);
  const read = numberRows(array, options);
  if (marks.length === 0) return read;
  return async (from, to) => {
    const values = await read(from, to);
    const mark = marks.find((mark) => values.includes(mark));
    if (mark === undefined) return values;
    return array.fail(`holds its fill value, ${mark}; replace missing counts with 0, and drop sites with no position`);
  };
}
